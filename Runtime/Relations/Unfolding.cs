using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>How an evaluation can end. A comparison in a formula accepts where it is true.</summary>
internal enum Ending
{
    Accepts,
    Refuses,

    /// <summary>It faults, or its ending is unknown.</summary>
    Faults,

    /// <summary>The evaluator gives up, or would need too large a group.</summary>
    Unknown,
}

/// <summary>What one evaluation in one group came to, by <see cref="Ending"/>. The diagrams may mention oracles.</summary>
internal sealed record Evaluation(SymbolicStep Step, Diagram Accepts, Diagram Refuses)
{
    public List<Assignment> Assignments { get; init; } = [];

    /// <summary>The choices that exist.</summary>
    public Diagram? Valid { get; init; }
}

/// <summary>The evaluations in one group that end in some way.</summary>
internal sealed record Part(Unfolding Unfolding, Diagram Condition)
{
    public Group Group => Unfolding.Group;

    /// <summary>The condition with any answers of the oracles.</summary>
    public Diagram Possibly => Condition.Manager.Exists(Condition, Unfolding.Oracles);
}

/// <summary>
/// One step or comparison, evaluated in a group and then in each larger one that it turns out to need: when it follows a reference out
/// of the group, or rests on an answer that only an agent outside can give. Together they cover what it does in every system.
/// </summary>
internal sealed class Unfolding
{
    readonly BddManager bdd;
    readonly Func<GroupLayout, Evaluation> evaluate;
    readonly int named;
    readonly Diagram[] endings;
    readonly Diagram escapes;
    readonly Diagram unwitnessed;
    List<Unfolding>? larger;
    Successors? successors;

    /// <param name="group">Has the outsiders whom the step names.</param>
    public Unfolding(Group group, Func<GroupLayout, Evaluation> evaluate)
        : this(group, evaluate, group.Outsiders.Length)
    {
    }

    Unfolding(Group group, Func<GroupLayout, Evaluation> evaluate, int named)
    {
        bdd = group.Layout.Order.Bdd;
        Group = group;
        this.evaluate = evaluate;
        this.named = named;
        var scope = bdd.OpenScope();
        var result = evaluate(group.Layout);
        var (execution, agents) = (result.Step.Execution, result.Step.Agents);

        // What has no use for an outsider who joined is covered by a smaller group.
        var isHere = (result.Valid ?? bdd.True) & (group.Outsiders.Length == 0 ? bdd.True : group.NeighbourRule);

        // Those whom a step needs can join before any witness does, so a group with a mere witness need not grow for their sake.
        var needsAll = isHere;
        for (int outsider = named; outsider < group.Outsiders.Length; outsider++)
            (isHere, needsAll) = (isHere & agents.Touches[outsider], needsAll & agents.Needs[outsider]);
        var faults = (result.Step.Faulty | execution.Unfinished) & isHere;
        faults &= faults.IsEmpty ? bdd.True : group.Layout.ValidStates;

        endings =
            [bdd.Pin(result.Accepts & isHere), bdd.Pin(result.Refuses & isHere), bdd.Pin(faults), bdd.Pin(faults & execution.Unfinished)];
        escapes = bdd.Pin(execution.Escapes & needsAll);
        unwitnessed = bdd.Pin(Joined < group.Layout.Order.MostWitnesses ? agents.Unwitnessed : bdd.False);
        Oracles = bdd.Pin(agents.Oracles.Cube);
        Assignments = result.Assignments.ConvertAll(assignment => assignment with { Value = bdd.Pin(assignment.Value) });
        scope.KeepOnly();
    }

    public Group Group { get; }

    public Diagram Oracles { get; }

    public List<Assignment> Assignments { get; }

    int Joined => Group.Outsiders.Length - named;

    /// <summary>The evaluation itself, which is not kept, once more.</summary>
    public Evaluation Repeat() => evaluate(Group.Layout);

    /// <summary>The parts in which it ends in one way.</summary>
    public List<Part> Parts(Ending ending)
    {
        var parts = new List<Part>();
        AddParts(ending, parts);
        return parts;
    }

    /// <summary>The views, with the choices, in which it may end in one way. Of the members alone it also has unreached ones.</summary>
    public Diagram Possibly(Ending ending) => Possibly(ending, Group.KnownStates);

    public Diagram Possibly(Ending ending, GroupStates statesOf) => bdd.Union(Parts(ending), part =>
        part.Group.Outsiders.Length == 0 ? part.Possibly : bdd.AndExists(part.Possibly, statesOf(part.Group), part.Group.Cube));

    /// <summary>Those of <see cref="Possibly(Ending)"/> that need no outsider, and so no known views.</summary>
    public Diagram PlainlyPossibly(Ending ending) => bdd.Exists(endings[(int)ending] - unwitnessed, Oracles);

    /// <summary>The states and choices with which the step may leave the members, and each exchange of them, in a set of views.</summary>
    public Diagram LeavingOnly(Diagram views)
    {
        successors ??= FindSuccessors();
        var states = successors.Accepts;
        foreach (var viewAfter in successors.Views)
            states &= bdd.Compose(views, viewAfter);
        return bdd.Exists(states | successors.Unfinished, successors.Oracles);
    }

    // Few proofs ask what becomes of the outsiders, so the first evaluation does not keep it.
    Successors FindSuccessors()
    {
        var scope = bdd.OpenScope();
        var (step, accepts, _) = Repeat();
        Substitution[] views = [.. Group.Exchanges.Prepend(Group.OwnView).Select(view => view.In(step.Execution.State))];
        var found = new Successors(views, bdd.Pin(accepts), bdd.Pin(step.Execution.Unfinished), bdd.Pin(step.Agents.Oracles.Cube));
        scope.KeepOnly();
        return found;
    }

    void AddParts(Ending ending, List<Part> parts)
    {
        var wanted = endings[(int)ending];
        bool canGrow = Joined < VariableOrder.MostFollowed;
        var condition = canGrow ? wanted - unwitnessed : wanted | (ending is Ending.Faults or Ending.Unknown ? escapes : bdd.False);
        if (!condition.IsEmpty)
            parts.Add(new Part(this, condition));
        if (!canGrow || (escapes.IsEmpty && condition == wanted))
            return;

        larger ??=
        [
            .. from template in Enumerable.Range(0, Group.Layout.Rows.Length)
               from extension in Group.Extensions(template)
               select new Unfolding(extension, evaluate, named),
        ];
        foreach (var unfolding in larger)
            unfolding.AddParts(ending, parts);
    }

    sealed record Successors(Substitution[] Views, Diagram Accepts, Diagram Unfinished, Diagram Oracles);
}

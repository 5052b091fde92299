using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>
/// The comparisons of a model that refers to agents. Comparing references that lead out of a view lets their agents join it, as a step
/// does.
/// </summary>
internal sealed class GlobalAtoms(Behaviour behaviour, Group members) : AtomRelations(members)
{
    readonly Dictionary<GroundAtom, Unfolding> atoms = [];

    // Where nothing is known of a comparison, it may have either value.
    public override Diagram Possibly(GroundAtom atom, bool truth) =>
        Unfold(atom).Possibly(truth ? Ending.Accepts : Ending.Refuses) | Unfold(atom).Possibly(Ending.Faults);

    public override Diagram PlainlyPossibly(GroundAtom atom, bool truth) =>
        Unfold(atom).PlainlyPossibly(truth ? Ending.Accepts : Ending.Refuses);

    public override bool IsTotal(int member, int proposition) => Unfold(member, proposition).Parts(Ending.Faults).Count == 0;

    public override Diagram Faulty(int member, int proposition) => Unfold(member, proposition).Possibly(Ending.Faults);

    /// <summary>The reading of one proposition, whatever its value.</summary>
    public Unfolding Unfold(int member, int proposition) => Unfold(step => Read(step, member, proposition).Truth);

    /// <summary>A condition that is built from <see cref="Holds"/>. It accepts where it is true.</summary>
    public Unfolding Unfold(Func<SymbolicStep, Diagram> condition) => new(Members, groupLayout =>
    {
        var step = new SymbolicStep(behaviour, groupLayout);
        var holds = condition(step);
        return new Evaluation(step, step.Moves & holds, step.Moves - holds);
    });

    public Diagram Holds(SymbolicStep step, GroundAtom atom)
    {
        var comparison = atom.Comparison;
        var left = Read(step, atom.Left, comparison.Left);
        var right = comparison.Right is null ? null : Read(step, atom.Right!.Value, comparison.Right);
        return comparison.Left.DomainOf(Shape).IsReference
            ? CompareAgents(step.Agents, comparison.Relation, left, right ?? Word.Of(Bdd, null))
            : CompareNumbers(comparison, left, right);
    }

    public override long? ValueAt(int member, int proposition, bool[] assignment) =>
        Read(new SymbolicStep(behaviour, Members.Layout), member, proposition).ValueAt(assignment);

    static Diagram CompareAgents(AgentResolver agents, Relation relation, Word left, Word right) => relation switch
    {
        Relation.Equal => agents.AreSame(left, right),
        Relation.NotEqual => !agents.AreSame(left, right),
        Relation.Less => agents.Precede(left, right),
        Relation.Greater => agents.Precede(right, left),
        Relation.LessOrEqual => agents.Precede(left, right) | (agents.AreSame(left, right) - left.IsNull),
        Relation.GreaterOrEqual => CompareAgents(agents, Relation.LessOrEqual, right, left),
        _ => throw new ArgumentOutOfRangeException(nameof(relation)),
    };

    Unfolding Unfold(GroundAtom atom)
    {
        if (!atoms.TryGetValue(atom, out var unfolding))
            atoms[atom] = unfolding = Unfold(step => Holds(step, atom));
        return unfolding;
    }

    Word Read(SymbolicStep step, int member, Reading reading) =>
        Read(step, member, reading.Proposition, [.. reading.Keys.Select(key => Word.Of(Bdd, key.Constant))]);

    Word Read(SymbolicStep step, int member, int proposition, params Word[] keys)
    {
        if (proposition == Reading.Itself)
            return Word.Of(Bdd, member);
        int component = Order.Members[member].Component;
        if (behaviour.ProcedureOf(component, proposition) is { } procedure)
            return step.Read(member, procedure, keys);

        var owner = Shape.Component(component);
        throw new InvalidModelException(
            $"{owner.Name}.{owner.Propositions[proposition].Name} cannot be compiled to a relation, as everything must be in a model that "
            + "refers to agents. Name it in a [Spec], and the compiler says why");
    }
}

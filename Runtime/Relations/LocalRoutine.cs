using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>What is asked of a routine.</summary>
internal enum Aspect
{
    /// <summary>The relation between states and next states.</summary>
    Step,

    /// <summary>The states and choices with which it can move.</summary>
    Enabled,

    /// <summary>The states and choices with which it faults.</summary>
    Faulty,

    /// <summary>The states and choices that it does not refuse: it moves or faults.</summary>
    Willing,
}

/// <summary>
/// The diagrams of one routine that sees only its own member and the environment, for the first block of its component. They come from a
/// generated table or from the step program. Where neither has the answer they grow with the tables that are filled on demand.
/// </summary>
internal sealed class LocalRoutine
{
    const int StoredAspects = 3;

    readonly BddManager bdd;
    readonly ActiveModel model;
    readonly GroupLayout groupLayout;
    readonly int routine;
    readonly Routine declaration;
    readonly bool stepKeepsChoices;
    readonly DiagramHolder[] aspects = new DiagramHolder[StoredAspects];
    readonly int[] rowsTaken = new int[StoredAspects];
    readonly DiagramHolder pending;
    int situationsTaken;

    /// <param name="stepKeepsChoices">Other participants must agree on its choices, so the relation mentions them.</param>
    public LocalRoutine(ActiveModel model, GroupLayout groupLayout, int component, int routine, bool stepKeepsChoices)
    {
        bdd = groupLayout.Order.Bdd;
        this.model = model;
        this.groupLayout = groupLayout;
        this.routine = routine;
        this.stepKeepsChoices = stepKeepsChoices;
        declaration = model.Shape.Component(component).Routines[routine];
        Block = groupLayout.Order.Of(component, 0);
        Environment = declaration.UsesEnvironment ? groupLayout.Order.Environment : null;
        for (int aspect = 0; aspect < aspects.Length; aspect++)
            aspects[aspect] = bdd.Hold(bdd.False);
        pending = bdd.Hold(model.Behaviour.Tables is null ? bdd.True : bdd.False);
        if (model.Behaviour.Tables is null && model.Behaviour.EntryOf(component, routine) is { } entry)
            IsSymbolic = TryEvaluate(entry.Body);
        IsOnDemand = !pending.Value.IsEmpty;
    }

    public VariableBlock Block { get; }

    /// <summary>The environment's block, if the routine takes it.</summary>
    public VariableBlock? Environment { get; }

    public bool IsSymbolic { get; }

    /// <summary>For some states, only running it tells what it does.</summary>
    public bool IsOnDemand { get; }

    /// <summary>The states for which it has not been run yet, and must be.</summary>
    public Diagram Pending
    {
        get
        {
            if (IsOnDemand && situationsTaken < OnDemand.Situations[routine].Count)
                pending.Value -= NewSituations();
            return pending.Value;
        }
    }

    DemandTable OnDemand => model.OnDemand.Tables[Block.Component];

    // A sync action only reads the environment, whose own part in the step decides its next state.
    bool MovesEnvironment => Environment is not null && declaration.Kind == RoutineKind.Async;

    public Diagram this[Aspect aspect]
    {
        get
        {
            if (aspect == Aspect.Willing)
                return this[Aspect.Enabled] | this[Aspect.Faulty];
            IReadOnlyList<Row> rows = model.Behaviour.Tables is { } tables
                ? tables[Block.Component].Table.Rows[routine]
                : IsOnDemand ? OnDemand.Rows[routine] : [];
            if (rowsTaken[(int)aspect] < rows.Count)
                aspects[(int)aspect].Value |= NewRows(rows, aspect);
            return aspects[(int)aspect].Value;
        }
    }

    LocalStates StatesOf(VariableBlock block) =>
        model.Behaviour.Tables?[block.Component].States ?? model.OnDemand.Tables[block.Component].States;

    /// <summary>A costly body, such as a product of wide fields, is cheaper to run in the states that occur.</summary>
    bool TryEvaluate(int procedure)
    {
        var scope = bdd.OpenScope();
        bool succeeds = !model.TooComplex.Contains(procedure) && model.Job.TryWithin(Work.Second, Evaluate);
        scope.KeepOnly();
        if (!succeeds && model.TooComplex.Add(procedure))
            bdd.Collect();
        return succeeds;
    }

    void Evaluate()
    {
        var choices = groupLayout.Order.Choices;
        var step = new SymbolicStep(model.Behaviour, groupLayout);
        step.TakeTurn(Block.Index, routine, choices.Arguments(declaration.Choices), isLast: true);
        var validChoices = choices.Valid(declaration.Choices);
        var unknown = OfValidStates(choices.Forget(step.Execution.Unfinished & validChoices));
        var moves = (step.Moves & validChoices) - unknown;
        var faulty = OfValidStates(step.Faulty & validChoices) - unknown;
        var relation = Conjunctions.Relation(moves, EveryBit(step.Memory.Assignments()), stepKeepsChoices ? null : choices);

        aspects[(int)Aspect.Step].Value = relation;
        aspects[(int)Aspect.Enabled].Value = moves;
        aspects[(int)Aspect.Faulty].Value = faulty;
        pending.Value = unknown;
    }

    Diagram OfValidStates(Diagram set) => set.IsEmpty
        ? set
        : set & groupLayout.ValidStatesOf(Block) & (Environment is null ? bdd.True : groupLayout.ValidStatesOf(Environment));

    /// <summary>Adds that the bits which the routine does not write stay as they are.</summary>
    List<Assignment> EveryBit(List<Assignment> written) =>
    [
        .. from level in VariableOrder.LevelsOf(MovesEnvironment ? [Environment!, Block] : [Block])
           select written.Find(assignment => assignment.Level == level) ?? new Assignment(level, bdd.Variable(level)),
    ];

    Diagram NewRows(IReadOnlyList<Row> rows, Aspect aspect)
    {
        bool isStep = aspect == Aspect.Step, hasNextEnvironment = isStep && MovesEnvironment;
        int choiceBits = isStep && !stepKeepsChoices ? 0 : ChoiceVariables.BitsOf(declaration.Choices);
        var set = new RowSet(groupLayout.Order, choiceBits).With(Environment, hasNextEnvironment).With(Block, withNext: isStep);
        var (own, shared) = (StatesOf(Block), Environment is null ? null : StatesOf(Environment));
        for (int index = rowsTaken[(int)aspect]; index < rows.Count; index++)
        {
            var row = rows[index];
            if (row.IsFault != (aspect == Aspect.Faulty))
                continue;
            set.Add(
                choiceBits == 0 ? 0 : ChoiceVariables.Pack(declaration.Choices, row.Choice),
                shared?[row.EnvironmentFrom],
                hasNextEnvironment ? shared![row.EnvironmentTo] : null,
                own[row.From],
                isStep ? own[row.To] : null);
        }

        var diagram = set.ToDiagram();
        rowsTaken[(int)aspect] = rows.Count;
        return diagram;
    }

    Diagram NewSituations()
    {
        var situations = OnDemand.Situations[routine];
        var set = new RowSet(groupLayout.Order).With(Environment).With(Block);
        foreach (var (own, shared) in situations.Skip(situationsTaken))
            set.Add(choices: 0, Environment is null ? null : StatesOf(Environment)[shared], StatesOf(Block)[own]);

        var diagram = set.ToDiagram();
        situationsTaken = situations.Count;
        return diagram;
    }
}

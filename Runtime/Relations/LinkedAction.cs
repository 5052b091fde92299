using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>One action of a model that refers to agents, evaluated once for each way to cast it.</summary>
internal sealed class LinkedAction
{
    readonly BddManager bdd;
    readonly Behaviour behaviour;
    readonly JointAction action;
    readonly VariableOrder order;
    readonly long?[]? preset;
    readonly List<Performance> performances;

    /// <param name="preset">For an initial method, what <c>new()</c> gives its owner.</param>
    public LinkedAction(Behaviour behaviour, JointAction action, Group members, long?[]? preset = null)
    {
        order = members.Lineup.Order;
        bdd = order.Bdd;
        this.behaviour = behaviour;
        this.action = action;
        this.preset = preset;
        performances =
            Casts.Of(action, members).ConvertAll(cast => new Performance(cast, new Unfolding(cast.Group, lineup => Take(cast, lineup))));
    }

    public List<Transition> Transitions(StepFilter steps)
    {
        var transitions = new List<Transition>();
        foreach (var performance in performances)
        {
            if (steps.Initiator is { } initiator && performance.Cast.Initiator != initiator.Index)
                continue;
            transitions.AddRange(
                steps.Choice is null ? performance.AnyChoice ??= Build(performance, null) : Build(performance, steps.Choice));
        }

        return transitions;
    }

    /// <summary>An outsider may not exist, so only a step that names members alone can be sure.</summary>
    public Diagram SurelyEnabled(Seat? initiator, GroupStates statesOf)
    {
        var enabled = bdd.False;
        foreach (var (cast, unfolding) in performances)
        {
            if (cast.IsAmongMembers && (initiator is null || cast.Initiator == initiator.Index))
                enabled |= !(unfolding.Possibly(Ending.Refuses, statesOf) | unfolding.Possibly(Ending.Faults, statesOf));
        }

        return enabled & order.Choices.Valid(action.Parameters);
    }

    /// <inheritdoc cref="StepRelations.LeavingOnly"/>
    public Diagram LeavingOnly(Diagram views)
    {
        var scope = bdd.OpenScope();
        var sources = bdd.False;
        foreach (var part in Parts(Ending.Accepts))
        {
            var states = part.Possibly & part.Unfolding.LeavingOnly(views);
            sources |= bdd.AndExists(order.Choices.Forget(states), part.Group.States, part.Group.Cube);
            scope.KeepOnly(sources);
        }

        return sources;
    }

    public Diagram Faulty()
    {
        var faulty = bdd.False;
        foreach (var performance in performances)
            faulty |= performance.Unfolding.Possibly(FaultOf(performance));
        return order.Choices.Forget(faulty);
    }

    public IEnumerable<Part> Parts(Ending ending) =>
        performances.SelectMany(performance => performance.Unfolding.Parts(ending == Ending.Faults ? FaultOf(performance) : ending));

    Ending FaultOf(Performance performance) => ShowsFaults(performance) ? Ending.Faults : Ending.Unknown;

    // A fault shows on a view that has the initiator, unless it happens to an agent whom the step does not name.
    bool ShowsFaults(Performance performance) =>
        action.IsSync
        || action.HasOthers
        || performance.Cast.Initiator < order.Members.Count
        || behaviour.Shape.Component(action.Owner).Routines[action.Routine].UsesOthers;

    Evaluation Take(Cast cast, Lineup lineup)
    {
        var step = new SymbolicStep(behaviour, lineup);
        var choices = order.Choices.Arguments(action.Parameters);
        if (cast.Initiator is { } initiator)
        {
            if (preset is not null)
                step.Preset(initiator, preset);
            Word[] arguments = [.. choices, .. cast.Agents.Select(agent => Word.Of(bdd, agent))];
            step.Take(initiator, action.Routine, arguments, isLast: !action.NeedsPartner && !action.HasOthers);
        }

        if (cast.Partner is { } partner)
            step.Take(partner, action.Partners[lineup.Seats[partner].Component], choices, isLast: !action.HasOthers);
        if (action.HasOthers)
            LetOthersAnswer(step, cast, lineup, choices);
        if (cast.Initiator is { } writer)
            step.NoteWriter(writer);

        return new Evaluation(step.Evaluator, step.Moves, step.Refused, step.Faulty)
        {
            Assignments =
                step.Assignments().FindAll(assignment => preset is not null || assignment.Value != bdd.Variable(assignment.Level)),
            Valid = order.Choices.Valid(action.Parameters),
        };
    }

    // The environment comes last, so that agents read its old state.
    void LetOthersAnswer(SymbolicStep step, Cast cast, Lineup lineup, Word[] choices)
    {
        var refusals = new List<Case>();
        for (int agent = lineup.Seats.Count - 1; agent >= 0; agent--)
        {
            int routine = action.Others[lineup.Seats[agent].Component];
            if (routine != JointAction.None && agent != cast.Initiator && agent != cast.Partner)
                refusals.Add(new Case(agent, step.Take(agent, routine, choices, isLast: false)));
        }

        if (Enumerable.Range(0, lineup.Rows.Length).Any(template => lineup.IsOpen(template) && action.Others[template] != JointAction.None))
            step.LetAbsenteesRefuse(refusals);
    }

    List<Transition> Build(Performance performance, int? choice)
    {
        var scope = bdd.OpenScope();
        var transitions = new List<Transition>();
        bool isByOutsider = performance.Cast.Initiator >= order.Members.Count;
        foreach (var part in performance.Unfolding.Parts(Ending.Accepts))
        {
            var assignments = part.Unfolding.Assignments;
            if (isByOutsider && assignments.Count == 0)
                continue;
            var relation = choice is null
                ? Conjunctions.Relation(part.Condition, assignments, order.Choices)
                : order.Choices.Fix(Conjunctions.Relation(part.Condition, assignments, null), action.Parameters, choice.Value);
            relation = bdd.Exists(relation, part.Unfolding.Oracles);

            // The relation says nothing of what becomes of the outsiders, so an image forgets them.
            int[] changing = [.. assignments.Select(assignment => assignment.Level).Concat(part.Group.Levels).Order()];
            var group = part.Group.Outsiders.Length == 0 ? null : part.Group;
            transitions.Add(new Transition(action, bdd.Pin(relation), bdd.DefineWindow(changing), group));
        }

        scope.KeepOnly();
        return transitions;
    }

    sealed record Performance(Cast Cast, Unfolding Unfolding)
    {
        public List<Transition>? AnyChoice { get; set; }
    }
}

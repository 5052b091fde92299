using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>One action of a model that refers to agents, evaluated once for each way to fill its roles.</summary>
internal sealed class GlobalAction
{
    readonly BddManager bdd;
    readonly Behaviour behaviour;
    readonly JointAction action;
    readonly VariableOrder order;
    readonly long?[]? preset;
    readonly List<Binding> bindings = [];

    /// <param name="preset">For an initial method, what <c>new()</c> gives its owner.</param>
    public GlobalAction(Behaviour behaviour, JointAction action, Group members, long?[]? preset = null)
    {
        order = members.Layout.Order;
        bdd = order.Bdd;
        this.behaviour = behaviour;
        this.action = action;
        this.preset = preset;
        Bind(members, Participants.None, next: 0);
    }

    public List<Transition> Transitions(StepFilter steps) =>
    [
        .. bindings.Where(binding => binding.IsInitiatedBy(steps.Initiator))
            .SelectMany(binding => steps.Choice is null ? binding.AnyChoice ??= Build(binding, null) : Build(binding, steps.Choice)),
    ];

    /// <summary>An outsider may not exist, so only a step that names members alone can be sure.</summary>
    public Diagram SurelyEnabled(VariableBlock? initiator, GroupStates statesOf)
    {
        var sure = bindings.FindAll(binding => binding.IsInitiatedBy(initiator) && binding.Unfolding.Group.Outsiders.Length == 0);
        var enabled = bdd.Union(sure, binding =>
            !(binding.Unfolding.Possibly(Ending.Refuses, statesOf) | binding.Unfolding.Possibly(Ending.Faults, statesOf)));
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

    public Diagram Faulty() => order.Choices.Forget(bdd.Union(bindings, binding => binding.Unfolding.Possibly(FaultOf(binding))));

    public IEnumerable<Part> Parts(Ending ending) =>
        bindings.SelectMany(binding => binding.Unfolding.Parts(ending == Ending.Faults ? FaultOf(binding) : ending));

    Ending FaultOf(Binding binding) => ShowsFaults(binding) ? Ending.Faults : Ending.Unknown;

    // A fault shows on a view that has the initiator, unless it happens to an agent whom the step does not name.
    bool ShowsFaults(Binding binding) =>
        action.IsSync
        || action.HasOthers
        || behaviour.Shape.HasKeyedFields
        || binding.Participants.Initiator < order.Members.Count
        || behaviour.Shape.Component(action.Owner).Routines[action.Routine].UsesOthers;

    /// <summary>Fills the remaining roles in every way, each with one who is present or with an outsider who joins for it.</summary>
    void Bind(Group group, Participants chosen, int next)
    {
        if (next == action.Roles.Count)
        {
            bindings.Add(new Binding(chosen, new Unfolding(group, groupLayout => Take(chosen, groupLayout))));
            return;
        }

        var role = action.Roles[next];
        foreach (int agent in chosen.Candidates(role, group.Layout))
            Bind(group, chosen.With(role, agent), next + 1);
        foreach (var larger in role.Components.Where(group.Layout.IsOpen).SelectMany(group.Extensions))
            Bind(larger, chosen.With(role, group.Layout.Count), next + 1);
    }

    Evaluation Take(Participants participants, GroupLayout groupLayout)
    {
        var step = new SymbolicStep(behaviour, groupLayout);
        if (preset is not null)
            step.Preset(participants.Initiator!.Value, preset);
        step.Take(action, participants);
        return new Evaluation(step, step.Moves, step.Refused)
        {
            Assignments = step.Memory.Assignments().FindAll(bit => preset is not null || bit.Value != bdd.Variable(bit.Level)),
            Valid = order.Choices.Valid(action.Parameters),
        };
    }

    List<Transition> Build(Binding binding, int? choice)
    {
        var scope = bdd.OpenScope();
        var transitions = new List<Transition>();
        bool isByOutsider = binding.Participants.Initiator >= order.Members.Count;
        foreach (var part in binding.Unfolding.Parts(Ending.Accepts))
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

    sealed record Binding(Participants Participants, Unfolding Unfolding)
    {
        public List<Transition>? AnyChoice { get; set; }

        public bool IsInitiatedBy(VariableBlock? member) => member is null || Participants.Initiator == member.Index;
    }
}

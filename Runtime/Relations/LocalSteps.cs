using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>
/// The steps of a model that does not refer to agents. Each participant sees only itself and the environment, so a step is a product of
/// local relations, and one relation that is linear in the agents holds all steps of an action.
/// </summary>
internal sealed class LocalSteps : StepRelations
{
    readonly ActiveModel model;
    readonly LocalRoutines local;
    readonly JointDiagrams joint;
    LocalMoves localMoves = null!;
    Transition? anyLocalMove;

    public LocalSteps(ActiveModel model, Group members)
        : base(members)
    {
        this.model = model;
        Initial = Bdd.Pin(FindInitial());
        local = new LocalRoutines(model, members.Layout);
        joint = new JointDiagrams(model.TransitionSystem, Order, local);
        DefineRelations();
    }

    public override Diagram Initial { get; }

    public override List<Transition> Transitions { get; } = [];

    public override LocalMoves LocalMoves => localMoves;

    public override Transition AnyLocalMove =>
        anyLocalMove ??= new Transition(null, Bdd.Pin(joint.AnyOne(block => localMoves.Relations[block.Index])), Order.Window);

    public override bool IsOnDemand => local.IsOnDemand;

    public override bool CanFault => IsOnDemand || model.TransitionSystem.Actions.Any(MayFault);

    public override bool Extend(Diagram reached)
    {
        if (!local.IsOnDemand)
            return false;
        bool hasGrown = local.Extend(reached, out bool isComplete);
        IsIncomplete = !isComplete;
        if (hasGrown)
            DefineRelations();
        return hasGrown;
    }

    public override List<Transition> TransitionsOf(StepFilter steps)
    {
        var action = steps.Action;
        if (model.TransitionSystem.IsLocal(action) && steps.Initiator is { } block)
            return [new Transition(action, Bdd.Pin(local.Of(block, action.Routine, Aspect.Step)), block.Window)];

        List<Transition> transitions = [With(null)];
        foreach (var group in steps.Initiator is null || action.NeedsPartner ? GroupsOf(action) : [])
            transitions.Add(With(group));
        return transitions;

        Transition With(Group? group)
        {
            var relation = Choose(joint.Relation(new JointSteps(action, steps.Initiator, group?.Outsiders ?? [])), steps);
            return new Transition(action, Bdd.Pin(relation), Order.Window, group) { MovesOutsiders = group is not null };
        }
    }

    public override Diagram SurelyEnabled(JointAction action, VariableBlock? initiator, GroupStates statesOf)
    {
        var enabled = joint.Enabled(new JointSteps(action, initiator, []));
        for (int template = 0; template < model.Shape.Templates.Count; template++)
        {
            if (!Order.Family.IsOpen[template] || action.Others[template] == JointAction.None)
                continue;
            var group = Members.With(template);
            enabled -= Bdd.AndExists(statesOf(group), !local.Of(group.Outsiders[0], action.Others[template], Aspect.Enabled), group.Cube);
        }

        return enabled;
    }

    public override Diagram LeavingOnly(Diagram views)
    {
        var sources = AnyLocalMove.Apply(views, Direction.Backward);
        foreach (var transition in Transitions)
            sources |= transition.Apply(transition.Group?.AllViewsIn(views) ?? views, Direction.Backward);
        return sources;
    }

    public override Diagram Faulty(JointAction action, Diagram reached)
    {
        if (!MayFault(action))
            return Bdd.False;
        var faulty = reached & Order.Choices.Forget(joint.Faulty(new JointSteps(action, null, [])));
        foreach (var group in GroupsOf(action))
        {
            var withOutsiders = Order.Choices.Forget(joint.Faulty(new JointSteps(action, null, group.Outsiders)));
            faulty |= Bdd.AndExists(group.States, withOutsiders, group.Cube);
        }

        return faulty;
    }

    public override bool Fires(JointAction action, Diagram reached) => model.TransitionSystem.IsLocal(action)
        ? reached.Intersects(local.Of(Order.Of(action.Owner, 0), action.Routine, Aspect.Enabled))
        : base.Fires(action, reached);

    bool MayFault(JointAction action) =>
        action.Turns.Exists(role => Array.Exists(role.Components, component => MayFault(component, role.Routines[component])));

    bool MayFault(int component, int routine) => !local.Of(Order.Of(component, 0), routine, Aspect.Faulty).IsEmpty;

    /// <summary>The groups whose outsiders can fill one or two roles of an action, in a step that may change the view.</summary>
    List<Group> GroupsOf(JointAction action)
    {
        var groups = new List<Group>();
        bool[] isOpen = Order.Family.IsOpen;
        bool isSeenByAll = action.HasOthers || model.TransitionSystem.ChangesEnvironment(action);
        for (int first = 0; first < isOpen.Length && !model.TransitionSystem.IsLocal(action); first++)
        {
            if (isOpen[first] && action.Roles.Exists(role => role.Components.Contains(first)))
                groups.Add(Members.With(first));
            for (int second = first; second < isOpen.Length && isOpen[first] && isSeenByAll; second++)
            {
                if (isOpen[second] && (CanMeet(first, second) || CanMeet(second, first)))
                    groups.Add(Members.With(first).With(second));
            }
        }

        return groups;

        bool CanMeet(int first, int second) =>
            action.Roles is [var one, var other] && one.Components.Contains(first) && other.Components.Contains(second);
    }

    Diagram FindInitial()
    {
        var prototypes = new Diagram[model.Shape.ComponentCount];
        for (int component = 0; component < prototypes.Length; component++)
        {
            var states = model.InitialStates[component].States;
            var rows = new RowSet(Order).With(Order.Of(component, 0));
            for (int state = 0; state < states.Count; state++)
                rows.Add(choices: 0, states[state]);
            prototypes[component] = rows.ToDiagram();
        }

        var initial = Bdd.True;
        for (int index = Order.Members.Count - 1; index >= 0; index--)
            initial &= Order.Shift(prototypes[Order.Members[index].Component], Order.Members[index]);
        return initial;
    }

    void DefineRelations()
    {
        var prototypes = new Diagram[model.Shape.ComponentCount];
        for (int component = 0; component < prototypes.Length; component++)
            prototypes[component] = Bdd.False;
        Transitions.Clear();
        foreach (var action in model.TransitionSystem.Actions)
        {
            if (model.TransitionSystem.IsLocal(action))
                prototypes[action.Owner] |= local.Of(Order.Of(action.Owner, 0), action.Routine, Aspect.Step);
            else
                Transitions.AddRange(TransitionsOf(new StepFilter(action)));
        }

        var windows = new Window[Order.Members.Count];
        var relations = new Diagram[windows.Length];
        foreach (var block in Order.Members)
        {
            windows[block.Index] = block.Window;
            relations[block.Index] = Bdd.Pin(Order.Shift(prototypes[block.Component], block));
        }

        localMoves = Bdd.DefineLocalMoves(windows, relations);
        anyLocalMove = null;
    }
}

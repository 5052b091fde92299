using System.Numerics;
using PiisDsl.Bdd;
using PiisDsl.Language.Models;

namespace PiisDsl.Systems;

/// <summary>
/// States and steps as diagrams. With no open template this is one concrete system. Otherwise its states are views: the environment and
/// these agents within any system that has at least as many of each open template, where agents from outside the view take steps too.
/// The silent step is left implicit.
/// </summary>
internal sealed class Structure
{
    readonly LocalMoves localMoves;

    /// <param name="agents">The number of agents of each template.</param>
    /// <param name="isOpen">By template, whether more agents may stand outside the view.</param>
    /// <param name="reservedLevels">Levels at the top that are left to the checker.</param>
    public Structure(BddManager bdd, TabulatedModel model, int[] agents, bool[] isOpen, int reservedLevels)
    {
        (Bdd, Model) = (bdd, model);
        Seating = new Seating(bdd, model, agents, reservedLevels);
        Local = new LocalDiagrams(bdd, model, Seating);
        Joint = new JointDiagrams(bdd, model, Seating, Local);
        Groups = Array.IndexOf(isOpen, true) < 0 ? [] : Group.All(bdd, model, Seating, isOpen);
        localMoves = DefineLocalMoves();
        foreach (var action in model.Linked.Actions)
        {
            if (!model.IsLocal(action))
                Transitions.AddRange(TransitionsOf(new StepFilter(action)));
        }

        Initial = bdd.True;
        for (int index = Seating.Members.Count - 1; index >= 0; index--)
            Initial &= Local.InStates(Seating.Members[index], [0]);
        Reachable = Groups.Count == 0 ? Closure(Initial, bdd.True, Direction.Forward) : Initial;
    }

    public BddManager Bdd { get; }

    public TabulatedModel Model { get; }

    public Seating Seating { get; }

    public LocalDiagrams Local { get; }

    public JointDiagrams Joint { get; }

    /// <summary>Empty in a concrete system.</summary>
    public List<Group> Groups { get; }

    /// <summary>The steps of every action that is not local.</summary>
    public List<Transition> Transitions { get; } = [];

    /// <summary>The steps of the local actions as one relation. Only work that goes step by step needs it.</summary>
    public Transition AnyLocalMove =>
        field ??= new Transition(null, Bdd.Pin(Joint.AnyOne(seat => localMoves.Relations[seat.Index])), Seating.Window);

    public Diagram Initial { get; }

    /// <summary>Where there are open templates, it is complete only after <see cref="TryFindViews"/>.</summary>
    public Diagram Reachable { get; private set; }

    /// <summary>The states one step after a set, or one step before it. The silent step keeps the set itself among them.</summary>
    public Diagram Step(Diagram set, Direction direction)
    {
        var scope = Bdd.OpenScope();
        var result = set | AnyLocalMove.Apply(set, direction);
        foreach (var transition in Transitions)
            scope.KeepOnly(result |= transition.Apply(set, direction));
        return scope.Close(result);
    }

    /// <summary>The states any number of steps after a set, or before it, along paths that stay within a superset.</summary>
    public Diagram Closure(Diagram set, Diagram within, Direction direction)
    {
        var scope = Bdd.OpenScope();
        var closed = Bdd.Saturate(set, within, localMoves, direction);
        for (var frontier = closed; !frontier.IsEmpty && Transitions.Count > 0;)
        {
            // Each transition sees what the ones before it found, so a round goes as far as a chain of them does.
            foreach (var transition in Transitions)
                scope.KeepOnly(closed, frontier |= transition.Apply(frontier, direction) & within);
            var larger = Bdd.Saturate(closed | frontier, within, localMoves, direction);
            (frontier, closed) = (larger - closed, larger);
        }

        return scope.Close(closed);
    }

    /// <summary>Completes <see cref="Reachable"/>: new views admit new outsiders, whose steps lead to new views.</summary>
    /// <returns>False if it met a forbidden view and gave up, which leaves the structure unfit for use.</returns>
    public bool TryFindViews(Diagram forbidden)
    {
        var scope = Bdd.OpenScope();
        while (!Reachable.Intersects(forbidden))
        {
            foreach (var group in Groups)
                group.Update(Reachable);
            var larger = Groups.Count == 0 ? Reachable : Closure(Reachable, Bdd.True, Direction.Forward);
            if (larger == Reachable)
                return true;
            scope.KeepOnly(Reachable = larger);
        }

        return false;
    }

    /// <summary>The chosen steps of an action: those among the members, then those with outsiders.</summary>
    public List<Transition> TransitionsOf(StepFilter steps)
    {
        var action = steps.Action;
        if (Model.IsLocal(action) && steps.Initiator is { } seat)
            return [new Transition(action, Bdd.Pin(Local.Of(seat, action.Routine, steps.Choice, Aspect.Step)), seat.Window)];

        List<Transition> transitions = [With(null)];
        foreach (var group in Groups)
        {
            if (group.CanAffectView(Model, action))
                transitions.Add(With(group));
        }

        return transitions;

        Transition With(Group? group)
        {
            var relation = Joint.Relation(steps with { Outsiders = group?.Outsiders ?? [] });
            return new Transition(action, Bdd.Pin(relation), Seating.Window, group);
        }
    }

    /// <summary>The states in which the steps are enabled whatever agents stand outside the view.</summary>
    public Diagram SurelyEnabled(StepFilter steps) => Joint.OverChoices(steps, choice =>
    {
        var enabled = Joint.Enabled(steps with { Choice = choice });
        foreach (var group in Groups)
        {
            if (group.Outsiders is [var outsider] && steps.Action.Others[outsider.Component] is not JointAction.None and int routine)
                enabled -= Bdd.AndExists(group.States, !Local.Of(outsider, routine, choice, Aspect.Enabled), group.Cube);
        }

        return enabled;
    });

    public BigInteger CountStates() => Bdd.Count(Reachable, Seating.StateLevels);

    public bool Fires(JointAction action) => Model.IsLocal(action)
        ? Reachable.Intersects(OfFirstOwner(action, Aspect.Enabled))
        : Transitions.Exists(transition => transition.Action == action && transition.HasFired);

    Diagram OfFirstOwner(JointAction action, Aspect aspect) =>
        Local.Of(Seating.Of(action.Owner, 0), action.Routine, LocalDiagrams.AnyChoice, aspect);

    LocalMoves DefineLocalMoves()
    {
        var prototypes = new Diagram[Model.Components.Length];
        for (int component = 0; component < prototypes.Length; component++)
            prototypes[component] = Bdd.False;
        foreach (var action in Model.Linked.Actions)
        {
            if (Model.IsLocal(action))
                prototypes[action.Owner] |= OfFirstOwner(action, Aspect.Step);
        }

        var windows = new Window[Seating.Members.Count];
        var relations = new Diagram[windows.Length];
        foreach (var seat in Seating.Members)
            (windows[seat.Index], relations[seat.Index]) = (seat.Window, Local.Shift(prototypes[seat.Component], seat));
        return Bdd.DefineLocalMoves(windows, relations);
    }
}

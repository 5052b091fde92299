using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>
/// The initial states of a model that refers to agents. Each agent starts by itself, knowing its place. The environment's initial method
/// is then a step like any other, in which outsiders can take part.
/// </summary>
internal sealed class GlobalStart
{
    readonly BddManager bdd;
    readonly ActiveModel model;
    readonly GroupLayout groupLayout;
    readonly Diagram agentsReady;
    readonly List<Transition>? environmentStarts;

    public GlobalStart(ActiveModel model, Group members)
    {
        this.model = model;
        groupLayout = members.Layout;
        bdd = groupLayout.Order.Bdd;
        var calls = new InitialCalls(model.Behaviour, groupLayout.Order.Population, model.Job);
        var last = groupLayout.Order.Environment is { } environment ? model.TransitionSystem.Initials[environment.Component] : null;
        var ready = members.NeighbourRule;
        if (groupLayout.Order.Environment?.Layout.LastWriter is { } lastWriter)
            ready &= groupLayout.Holds(0, lastWriter, null);
        for (int member = groupLayout.MemberCount - 1; member >= (last is null ? 0 : 1); member--)
            ready &= StatesOf(member, calls, members.NeighbourRule);
        Initial = agentsReady = bdd.Pin(ready);
        if (last is null)
            return;

        var start = new GlobalAction(model.Behaviour, last, members, calls.Fresh(0));
        environmentStarts = start.Transitions(new StepFilter(last));
        members.SetViews(ready);
        Initial = bdd.Pin(bdd.Union(environmentStarts, transition => transition.Apply(ready, Direction.Forward)));

        var faulty = ready & start.Faulty();
        MayFault |= !faulty.IsEmpty;
        if (!faulty.IsEmpty && groupLayout.Order.Family.IsOneSystem)
            calls.ThrowFaultOf(0, groupLayout.Order.Decode(bdd.Pick(faulty, groupLayout.Order.Window.End)));
    }

    public Diagram Initial { get; }

    /// <summary>Only on views. In a concrete system the fault has been thrown.</summary>
    public bool MayFault { get; private set; }

    /// <summary>What the agents can have been before the environment's initial method led to some states.</summary>
    public Diagram Before(Diagram initial) => environmentStarts is null
        ? initial
        : bdd.Union(environmentStarts, transition => transition.Apply(initial, Direction.Backward)) & agentsReady;

    Diagram StatesOf(int member, InitialCalls calls, Diagram possible)
    {
        var choices = groupLayout.Order.Choices;
        var step = new SymbolicStep(model.Behaviour, groupLayout);
        step.Agents.Guesses = true;
        step.Preset(member, calls.Fresh(member));
        if (model.TransitionSystem.Initials[groupLayout.Blocks[member].Component] is { } initial)
        {
            step.TakeTurn(member, initial.Routine, choices.Arguments(initial.Parameters), isLast: true);
            possible &= choices.Valid(initial.Parameters);
        }

        bool mayFault = possible.Intersects(step.Faulty | step.Execution.Unfinished);
        MayFault |= mayFault;
        if (mayFault && groupLayout.Order.Family.IsOneSystem)
            calls.ThrowFaultOf(member, []);
        return bdd.Exists(Conjunctions.States(step.Moves & possible, step.Memory.Assignments(), choices), step.Agents.Oracles.Cube);
    }
}

using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>What a goal needs to know of each step.</summary>
internal enum Detail
{
    Targets,

    /// <summary>Also which actions are surely enabled.</summary>
    Enabledness,

    /// <summary>Also where each member goes.</summary>
    Flows,
}

/// <summary>Finds the steps from one node.</summary>
/// <param name="reach">Gives the node of a census, given the step that leads there.</param>
internal sealed class Expander(Abstraction abstraction, IRoutineRunner runner, Detail detail, Func<Census, Node, Edge, Node> reach)
{
    const int BytesPerEdge = 96;
    const int BytesPerFlow = 8;
    const int WorkPerEdge = 2;

    readonly Chooser chooser = new(abstraction.Meter);
    readonly HashSet<Edge> known = new(new ByEffect(detail));
    Node node = null!;
    Census census = null!;
    CounterState start = null!;
    LinearForm? question;

    public HashSet<JointAction> FiredActions { get; } = [];

    /// <returns>Null, or other censuses that together describe all that the node does. They take its place, and it gets no steps.</returns>
    public Census[]? Expand(Node source)
    {
        (node, census, question) = (source, source.Census, null);
        start = new CounterState(abstraction, census, chooser);
        node.EnabledUnits = new ulong[census.Places];
        var steps = new List<(Census Target, Edge Edge)>();
        foreach (var action in abstraction.Model.TransitionSystem.Actions)
        {
            foreach (int place in action.IsSync ? [Partition.Nobody] : start.Places.Occupied([action.Owner], []))
            {
                for (int choice = 0, choices = action.ChoiceCount; choice < choices && question is null; choice++)
                {
                    int earlier = steps.Count;
                    Try(new Edge(node, action, choice, place, []), steps);
                    if (abstraction.Precision.IsVague)
                        Widen(steps, earlier);
                }
            }
        }

        if (question is not null)
            return [census.Knowing(question), census.Knowing(question.Opposite)];
        if (!census.Equals(node.Census))
            return [census];
        Connect(steps);
        return null;
    }

    /// <summary>
    /// A step among vague groups only weakens facts. Going on with the weaker ones saves a node for each order of such steps.
    /// </summary>
    void Widen(List<(Census Target, Edge Edge)> steps, int first)
    {
        int weaker = steps.FindIndex(first, step => step.Target.DiffersInFactsAlone(census) && !step.Target.Equals(census));
        if (weaker >= 0)
            start = new CounterState(abstraction, census = steps[weaker].Target, chooser);
    }

    void Try(Edge attempt, List<(Census, Edge)> steps)
    {
        if (!chooser.Explore(() => Take(attempt, steps)))
            return;
        node.SurelySteps = true;
        if (attempt.Action!.IsFairSync)
            node.DueSyncs.Add((attempt.Action, attempt.Choice));
        else if (attempt.Initiator != Partition.Nobody)
            node.EnabledUnits[attempt.Initiator] |= abstraction.Fairness.ServedBy(attempt.Action);
    }

    /// <returns>False if the guesses may be true and the step is refused.</returns>
    bool Take(Edge attempt, List<(Census, Edge)> steps)
    {
        var state = new CounterState(start, chooser);
        int initiator = attempt.Initiator == Partition.Nobody ? Partition.Nobody : state.Pointers.Materialize(attempt.Initiator);
        bool isTaken = CounterStep.Take(runner, state, attempt.Action!, attempt.Choice, initiator, out var fault);
        if (detail != Detail.Targets && state.Constraints.OpenQuestion is { } open && IsWorthSettling(open))
            question ??= open;
        if (!isTaken)
            return detail != Detail.Targets && !state.Constraints.IsPossible();

        state.Places.SettleCounts();
        if (!state.Constraints.IsPossible())
            return true;
        if (fault is not null)
        {
            node.Fault ??= fault with { Step = attempt };
            return true;
        }

        abstraction.Meter.Spend(WorkPerEdge);
        var target = new CensusBuilder(state).Build(out int[] destinations);
        steps.Add((target, detail == Detail.Flows ? attempt with { Flows = FlowsOf(state.Places, destinations, initiator) } : attempt));
        return true;
    }

    // Each part must get a fact that the node lacks, or splitting might never end.
    bool IsWorthSettling(LinearForm open)
    {
        var facts = census.Facts;
        bool isNew = facts.Length < Census.MostFacts && !Array.Exists(facts, fact => fact.Implies(open) || fact.Implies(open.Opposite));
        return isNew && start.Constraints.Allows(open) && start.Constraints.Allows(open.Opposite);
    }

    static Flow[] FlowsOf(Partition places, int[] destinations, int initiator)
    {
        var flows = new List<Flow>(destinations.Length);
        if (initiator != Partition.Nobody)
            flows.Add(new Flow(places.OriginOf(initiator), destinations[initiator]));
        for (int place = 0; place < destinations.Length; place++)
        {
            if (place != initiator && destinations[place] != Partition.Nobody)
                flows.Add(new Flow(places.OriginOf(place), destinations[place]));
        }

        return [.. flows];
    }

    void Connect(List<(Census Target, Edge Edge)> steps)
    {
        var staying = new Flow[detail == Detail.Flows ? node.Census.Places : 0];
        for (int place = 0; place < staying.Length; place++)
            staying[place] = new Flow(place, place);
        node.Edges.Add(new Edge(node, null, 0, Partition.Nobody, staying));
        node.MayStep = steps.Count > 0;

        known.Clear();
        foreach (var (target, step) in steps)
        {
            FiredActions.Add(step.Action!);
            var edge = step with { Target = reach(target, node, step) };
            if (known.Add(edge))
                node.Edges.Add(edge);
        }

        abstraction.Meter.Hold(node.Edges.Count * (BytesPerEdge + ((long)BytesPerFlow * staying.Length)));
    }

    sealed class ByEffect(Detail detail) : IEqualityComparer<Edge>
    {
        public bool Equals(Edge? left, Edge? right) => left!.Target == right!.Target && (detail != Detail.Flows || ServeAlike(left, right));

        public int GetHashCode(Edge edge) => edge.Target.GetHashCode();

        static bool ServeAlike(Edge left, Edge right) =>
            left.Action == right.Action
            && (!left.Action!.IsSync || left.Choice == right.Choice)
            && left.Flows.AsSpan().SequenceEqual(right.Flows);
    }
}

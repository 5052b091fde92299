namespace PiisDsl.Tests.Reference;

/// <summary>One system of a table model with every reachable state listed: slow and plain, to hold the product against.</summary>
internal sealed class ReferenceSystem
{
    readonly Dictionary<GlobalState, int> nodes = [];
    readonly List<int> distances = [];

    /// <param name="sizes">The number of agents of each template.</param>
    public ReferenceSystem(TableModel model, params int[] sizes)
    {
        Model = model;
        Sizes = sizes;
        Rules = new StepRules(model, sizes);
        NodeOf(default, distance: 0);
        for (int node = 0; node < Graph.Count; node++)
            Explore(node);
    }

    public TableModel Model { get; }

    public int[] Sizes { get; }

    public StepRules Rules { get; }

    public StateGraph Graph { get; } = new();

    public bool CanFault { get; private set; }

    /// <summary>The fewest steps to a deadlock; null if there is none.</summary>
    public int? StepsToDeadlock { get; private set; }

    public bool IsDeadlockFree => StepsToDeadlock is null;

    public bool Satisfies(string formula, bool fair)
    {
        var claim = ClaimParser.Parse(formula);
        return new Labeller(this, Graph, claim, fair).Label(claim.Body)[0];
    }

    /// <summary>The fewest steps to a state where a part of a claim is false; null if there is none.</summary>
    public int? StepsToViolation(Claim claim, Expression part, bool fair) =>
        Array.IndexOf(new Labeller(this, Graph, claim, fair).Label(part), false) is >= 0 and var node ? distances[node] : null;

    public ulong EnabledUnits(GlobalState state) => Graph.EnabledUnits[nodes[state]];

    void Explore(int node)
    {
        Graph.AddStep(node, node);
        var steps = Rules.From(Graph.States[node]!.Value).ToList();
        if (steps.Count == 0)
            StepsToDeadlock ??= distances[node];
        foreach (var step in steps)
        {
            Graph.EnabledUnits[node] |= step.Unit;
            if (step.Target is { } target)
                Graph.AddStep(node, NodeOf(target, distances[node] + 1), step.Unit);
            else
                CanFault = true;
        }
    }

    int NodeOf(GlobalState state, int distance)
    {
        if (nodes.TryGetValue(state, out int node))
            return node;
        distances.Add(distance);
        return nodes[state] = Graph.AddNode(state);
    }
}

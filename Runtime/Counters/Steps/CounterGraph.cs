using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>The censuses that can be reached, and the steps between them.</summary>
internal sealed class CounterGraph
{
    const int BytesPerNode = 320;
    const int BytesPerPlace = 24;

    readonly Dictionary<Census, Node> known = [];
    readonly Queue<Node> pending = [];
    readonly Expander expander;

    public CounterGraph(Abstraction abstraction, IRoutineRunner runner, Detail detail)
    {
        (Abstraction, Detail) = (abstraction, detail);
        expander = new Expander(abstraction, runner, detail, (census, from, by) => Reach(census, (from, by)));
    }

    public Abstraction Abstraction { get; }

    public Detail Detail { get; }

    public List<Node> Nodes { get; } = [];

    public List<Node> Initial { get; private set; } = [];

    public HashSet<JointAction> FiredActions => expander.FiredActions;

    /// <summary>Searches breadth first.</summary>
    /// <returns>The first node that may fault or is forbidden, or null once the graph is complete.</returns>
    public Node? Explore(IEnumerable<Census> initial, Predicate<Node> isForbidden)
    {
        Initial = [.. initial.Select(census => Reach(census, arrival: null))];
        while (pending.Count > 0 || ReopenOutdatedNodes())
        {
            var node = pending.Dequeue();
            node.LoneAgents = CountLoneAgents(node.Census);
            if (expander.Expand(node) is { } parts)
            {
                node.Parts = Array.ConvertAll(parts, part => Reach(part, node.Arrival));
                continue;
            }

            Add(node);
            if (node.Fault is not null || isForbidden(node))
                return node;
        }

        if (Nodes.Count < known.Count)
            ReplaceSplitNodes();
        return null;
    }

    /// <summary>Takes back the nodes whose steps were found for one agent in a local state that has since had several.</summary>
    bool ReopenOutdatedNodes()
    {
        var byValidity = Nodes.ToLookup(node => node.LoneAgents == CountLoneAgents(node.Census));
        Nodes.Clear();
        foreach (var node in byValidity[true])
            Add(node);
        foreach (var node in byValidity[false])
        {
            node.ForgetSteps();
            pending.Enqueue(node);
        }

        return pending.Count > 0;
    }

    int CountLoneAgents(Census census)
    {
        int count = 0;
        for (int place = 0; place < census.Places; place++)
            count += Abstraction.IsLone(census, place) ? 1 : 0;
        return count;
    }

    void Add(Node node)
    {
        node.Index = Nodes.Count;
        Nodes.Add(node);
    }

    static IEnumerable<Node> LeavesOf(Node node) => node.Parts?.SelectMany(LeavesOf) ?? [node];

    Node Reach(Census census, (Node, Edge)? arrival)
    {
        if (known.TryGetValue(census, out var node))
            return node;
        Abstraction.Meter.Hold(BytesPerNode + ((long)BytesPerPlace * census.Places * (1 + census.Facts.Length)));
        known[census] = node = new Node(census) { Arrival = arrival };
        pending.Enqueue(node);
        return node;
    }

    void ReplaceSplitNodes()
    {
        Initial = [.. Initial.SelectMany(LeavesOf).Distinct()];
        foreach (var node in Nodes)
        {
            node.Edges = [.. node.Edges.SelectMany(edge => LeavesOf(edge.Target), (edge, leaf) => edge with { Target = leaf })];
            Abstraction.Meter.Spend(node.Edges.Count);
        }
    }
}

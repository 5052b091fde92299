using PiisDsl.Language.Formulas;

namespace PiisDsl.Counters;

/// <summary>A state of the product: a node, with the obligations that a path has on leaving it.</summary>
internal sealed class ProductState(Node node, ulong obligations)
{
    public Node Node => node;

    public ulong Obligations => obligations;

    public List<Arc> Arrivals { get; } = [];

    /// <summary>A violation may be completed from here.</summary>
    public bool MayViolate { get; set; }

    /// <summary>The first step of a shortest way to where no obligation is left, or to a loop.</summary>
    public Arc? Onward { get; set; }

    /// <summary>The arcs on which a path may stay forever, if the state lies among them.</summary>
    public List<Arc>? Loop { get; set; }
}

internal sealed record Arc(ProductState From, ProductState To, Edge Edge);

/// <summary>The product of the graph with the ways to violate one path formula.</summary>
internal sealed class PathProduct
{
    const int BytesPerArc = 64;
    const int ArcsPerWork = 4;

    readonly PathTableau tableau;
    readonly Dictionary<ulong, ProductState?[]> states = [];
    readonly Dictionary<ulong, ProductState[]?[]> successors = [];
    readonly List<ProductState> found = [];
    readonly ProductState[][] starts;

    public PathProduct(CounterGraph graph, Formula path, Func<Formula, bool[]> violating)
    {
        var meter = graph.Abstraction.Meter;
        tableau = new PathTableau(path, violating, meter);
        starts = new ProductState[graph.Nodes.Count][];
        foreach (var node in graph.Nodes)
            starts[node.Index] = StatesOf(node, tableau.ToViolate(path, node));

        var arcs = new List<Arc>();
        for (int index = 0; index < found.Count; index++)
        {
            int earlier = arcs.Count;
            AddArcs(found[index], arcs);
            meter.Spend(1 + ((arcs.Count - earlier) / ArcsPerWork));
            meter.Hold((long)BytesPerArc * (2 + arcs.Count - earlier));
        }

        foreach (var loop in new FairLoops(graph, tableau.Eventualities).Find(arcs))
            loop.ForEach(arc => arc.From.Loop = loop);
        SearchBackwards();
        Violating = Array.ConvertAll(starts, options => Array.Exists(options, state => state.MayViolate));
    }

    /// <summary>By node, whether some path from it may violate the formula.</summary>
    public bool[] Violating { get; }

    /// <summary>Adds such a path to a run.</summary>
    public AbstractRun Continue(AbstractRun run)
    {
        var state = Array.Find(starts[run.Last.Index], start => start.MayViolate)!;
        List<Edge> steps = [.. run.Steps];
        for (; state.Onward is { } arc; state = arc.To)
            steps.Add(arc.Edge);
        return run with { Steps = steps, Loop = state.Loop is { } loop ? LoopSample.Of(state, loop) : null };
    }

    ProductState[] StatesOf(Node node, ulong[] ways) => Array.ConvertAll(ways, way =>
    {
        if (!states.TryGetValue(way, out var byNode))
            states[way] = byNode = new ProductState[starts.Length];
        if (byNode[node.Index] is null)
            found.Add(byNode[node.Index] = new ProductState(node, way));
        return byNode[node.Index]!;
    });

    // A path without obligations has violated the formula, whatever follows.
    void AddArcs(ProductState from, List<Arc> arcs)
    {
        if (from.Obligations == 0)
            return;
        if (!successors.TryGetValue(from.Obligations, out var byNode))
            successors[from.Obligations] = byNode = new ProductState[starts.Length][];
        foreach (var edge in from.Node.Edges)
        {
            foreach (var to in byNode[edge.Target.Index] ??= StatesOf(edge.Target, tableau.ToMeet(from.Obligations, edge.Target)))
            {
                arcs.Add(new Arc(from, to, edge));
                to.Arrivals.Add(arcs[^1]);
            }
        }
    }

    void SearchBackwards()
    {
        var reached = found.FindAll(state => state.Obligations == 0 || state.Loop is not null);
        reached.ForEach(state => state.MayViolate = true);
        for (int index = 0; index < reached.Count; index++)
        {
            foreach (var arc in reached[index].Arrivals)
            {
                if (arc.From.MayViolate)
                    continue;
                (arc.From.MayViolate, arc.From.Onward) = (true, arc);
                reached.Add(arc.From);
            }
        }
    }
}

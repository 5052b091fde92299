using PiisDsl.Language.Formulas;

namespace PiisDsl.Counters;

/// <summary>A node, with what a path has promised on leaving it.</summary>
internal sealed class Stage(Node node, ulong promises)
{
    public Node Node => node;

    public ulong Promises => promises;

    public List<Arc> Arrivals { get; } = [];

    /// <summary>A violation may be completed from here.</summary>
    public bool IsPromising { get; set; }

    /// <summary>The first step of a shortest way to where no promise is left, or to a loop.</summary>
    public Arc? Onward { get; set; }

    /// <summary>The arcs on which a path may stay forever, if the stage lies among them.</summary>
    public List<Arc>? Loop { get; set; }
}

internal sealed record Arc(Stage From, Stage To, Edge Edge);

/// <summary>The product of the graph with the ways to violate one path formula.</summary>
internal sealed class PathProduct
{
    const int BytesPerArc = 64;
    const int ArcsPerWork = 4;

    readonly Promises promises;
    readonly Dictionary<ulong, Stage?[]> stages = [];
    readonly Dictionary<ulong, Stage[]?[]> successors = [];
    readonly List<Stage> found = [];
    readonly Stage[][] starts;

    public PathProduct(CounterGraph graph, Formula path, Func<Formula, bool[]> violating)
    {
        var meter = graph.Abstraction.Meter;
        promises = new Promises(path, violating, meter);
        starts = new Stage[graph.Nodes.Count][];
        foreach (var node in graph.Nodes)
            starts[node.Index] = StagesOf(node, promises.ToViolate(path, node));

        var arcs = new List<Arc>();
        for (int index = 0; index < found.Count; index++)
        {
            int earlier = arcs.Count;
            AddArcs(found[index], arcs);
            meter.Spend(1 + ((arcs.Count - earlier) / ArcsPerWork));
            meter.Hold((long)BytesPerArc * (2 + arcs.Count - earlier));
        }

        foreach (var loop in new FairLoops(graph, promises.Urgent).Find(arcs))
            loop.ForEach(arc => arc.From.Loop = loop);
        SearchBackwards();
        Violating = Array.ConvertAll(starts, options => Array.Exists(options, stage => stage.IsPromising));
    }

    /// <summary>By node, whether some path from it may violate the formula.</summary>
    public bool[] Violating { get; }

    /// <summary>Adds such a path to a run.</summary>
    public AbstractRun Continue(AbstractRun run)
    {
        var stage = Array.Find(starts[run.Last.Index], start => start.IsPromising)!;
        List<Edge> steps = [.. run.Steps];
        for (; stage.Onward is { } arc; stage = arc.To)
            steps.Add(arc.Edge);
        return run with { Steps = steps, Loop = stage.Loop is { } loop ? LoopSample.Of(stage, loop) : null };
    }

    Stage[] StagesOf(Node node, ulong[] ways) => Array.ConvertAll(ways, way =>
    {
        if (!stages.TryGetValue(way, out var byNode))
            stages[way] = byNode = new Stage[starts.Length];
        if (byNode[node.Index] is null)
            found.Add(byNode[node.Index] = new Stage(node, way));
        return byNode[node.Index]!;
    });

    // A path without promises has violated the formula, whatever follows.
    void AddArcs(Stage from, List<Arc> arcs)
    {
        if (from.Promises == 0)
            return;
        if (!successors.TryGetValue(from.Promises, out var byNode))
            successors[from.Promises] = byNode = new Stage[starts.Length][];
        foreach (var edge in from.Node.Edges)
        {
            foreach (var to in byNode[edge.Target.Index] ??= StagesOf(edge.Target, promises.ToKeep(from.Promises, edge.Target)))
            {
                arcs.Add(new Arc(from, to, edge));
                to.Arrivals.Add(arcs[^1]);
            }
        }
    }

    void SearchBackwards()
    {
        var reached = found.FindAll(stage => stage.Promises == 0 || stage.Loop is not null);
        reached.ForEach(stage => stage.IsPromising = true);
        for (int index = 0; index < reached.Count; index++)
        {
            foreach (var arc in reached[index].Arrivals)
            {
                if (arc.From.IsPromising)
                    continue;
                (arc.From.IsPromising, arc.From.Onward) = (true, arc);
                reached.Add(arc.From);
            }
        }
    }
}

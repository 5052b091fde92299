namespace PiisDsl.Counters;

/// <summary>
/// Discards the arcs that no real fair path which meets its obligations can take again and again. What is left falls into strongly
/// connected sets, and every such path ends up in one of them. docs/progress.md has the argument.
/// </summary>
/// <param name="eventualities">The obligations that cannot be renewed forever.</param>
internal sealed class FairLoops(CounterGraph graph, ulong eventualities)
{
    const int ArcsPerWork = 2;

    readonly FairnessBits fairness = graph.Abstraction.Fairness;
    readonly bool isFair = graph.Detail == Detail.Flows;

    public List<List<Arc>> Find(List<Arc> arcs)
    {
        var loops = new List<List<Arc>>();
        var pending = new Stack<List<Arc>>([arcs]);
        while (pending.TryPop(out var candidates))
        {
            graph.Abstraction.Meter.Spend(1 + (candidates.Count / ArcsPerWork));
            foreach (var loop in StronglyConnected(candidates))
            {
                if (PutsOffEventuality(loop) || (isFair && StarvesSyncAction(loop)))
                    continue;
                var lasting = isFair ? WithoutTransientFlows(loop) : loop;
                if (lasting.Count == loop.Count)
                    loops.Add(loop);
                else
                    pending.Push(lasting);
            }
        }

        return loops;
    }

    static Dictionary<int, List<Arc>>.ValueCollection StronglyConnected(List<Arc> arcs)
    {
        var numbers = Number(arcs, _ => 1, out int vertices);
        var links = arcs.ConvertAll(arc => new Flow(numbers[arc.From], numbers[arc.To]));
        int[] components = StrongComponents.Of(vertices, links);
        var loops = new Dictionary<int, List<Arc>>();
        for (int index = 0; index < arcs.Count; index++)
        {
            int component = components[links[index].From];
            if (component != components[links[index].To])
                continue;
            if (!loops.TryGetValue(component, out var loop))
                loops[component] = loop = [];
            loop.Add(arcs[index]);
        }

        return loops.Values;
    }

    /// <summary>Gives each state the first of some consecutive numbers.</summary>
    static Dictionary<ProductState, int> Number(List<Arc> arcs, Func<ProductState, int> width, out int vertices)
    {
        var numbers = new Dictionary<ProductState, int>();
        vertices = 0;
        foreach (var arc in arcs)
        {
            vertices += numbers.TryAdd(arc.From, vertices) ? width(arc.From) : 0;
            vertices += numbers.TryAdd(arc.To, vertices) ? width(arc.To) : 0;
        }

        return numbers;
    }

    static bool StarvesSyncAction(List<Arc> loop) => loop[0].From.Node.DueSyncs.Exists(due =>
        loop.TrueForAll(arc => arc.From.Node.DueSyncs.Contains(due) && (arc.Edge.Action != due.Action || arc.Edge.Choice != due.Choice)));

    bool PutsOffEventuality(List<Arc> loop)
    {
        ulong renewed = eventualities;
        foreach (var arc in loop)
            renewed &= arc.From.Obligations;
        return renewed != 0;
    }

    /// <summary>
    /// Follows a single member through the loop, from place to place. There are finitely many members, so each flow of an arc that recurs
    /// is taken again and again by one of them. That member must be able to come back, and be treated fairly on its way round.
    /// </summary>
    List<Arc> WithoutTransientFlows(List<Arc> loop)
    {
        var firsts = Number(loop, state => state.Node.Census.Places, out int vertices);
        var links = new List<Flow>();
        foreach (var arc in loop)
        {
            (int from, int to) = (firsts[arc.From], firsts[arc.To]);
            foreach (var flow in arc.Edge.Flows)
                links.Add(new Flow(from + flow.From, to + flow.To));
        }

        int[] orbits = StrongComponents.Of(vertices, links);
        bool[] isStarved = FindStarved(loop, firsts, orbits);
        var lasting = new List<Arc>();
        int next = 0;
        foreach (var arc in loop)
        {
            bool lasts = true;
            for (int end = next + arc.Edge.Flows.Length; next < end; next++)
                lasts &= orbits[links[next].From] == orbits[links[next].To] && !isStarved[links[next].From];
            if (lasts)
                lasting.Add(arc);
        }

        return lasting;
    }

    /// <summary>The places to which a member that stays in its orbit cannot keep returning on a fair path.</summary>
    bool[] FindStarved(List<Arc> loop, Dictionary<ProductState, int> firsts, int[] orbits)
    {
        ulong[] due = new ulong[orbits.Length], excused = new ulong[orbits.Length];
        foreach (var (state, first) in firsts)
        {
            state.Node.EnabledUnits.CopyTo(due, first);
            foreach (var (place, local) in state.Node.Census.Locals.Index())
                excused[orbits[first + place]] |= fairness.WeakOf(graph.Abstraction.ComponentOf(local)) & ~due[first + place];
        }

        foreach (var (from, to, edge) in loop)
        {
            int orbit = orbits[firsts[from] + edge.Flows[0].From];
            if (orbit == orbits[firsts[to] + edge.Flows[0].To])
                excused[orbit] |= fairness.ServedBy(edge.Action);
        }

        bool[] isStarved = new bool[orbits.Length];
        for (int vertex = 0; vertex < orbits.Length; vertex++)
            isStarved[vertex] = (due[vertex] & ~excused[orbits[vertex]]) != 0;
        return isStarved;
    }
}

using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>One way round a strongly connected set of arcs.</summary>
/// <param name="Steps">They show the first few of its actions. There are none if it has only the silent step.</param>
/// <param name="Actions">All that occur in the set.</param>
internal sealed record LoopSample(List<Edge> Steps, HashSet<JointAction> Actions)
{
    const int MostActions = 4;

    public static LoopSample Of(ProductState entry, List<Arc> loop)
    {
        var departures = loop.ToLookup(arc => arc.From);
        HashSet<JointAction> actions = [.. loop.Select(arc => arc.Edge.Action).OfType<JointAction>()];
        var walk = new List<Arc>();
        foreach (var action in actions.Take(MostActions))
        {
            if (!walk.Exists(arc => arc.Edge.Action == action))
                Extend(arc => arc.Edge.Action == action);
        }

        if (walk is [.., var last] && last.To != entry)
            Extend(arc => arc.To == entry);
        return new LoopSample(walk.ConvertAll(arc => arc.Edge), actions);

        void Extend(Predicate<Arc> isWanted) => walk.AddRange(ShortestWay(walk.Count == 0 ? entry : walk[^1].To, isWanted, departures));
    }

    static Stack<Arc> ShortestWay(ProductState start, Predicate<Arc> isWanted, ILookup<ProductState, Arc> departures)
    {
        var arrivals = new Dictionary<ProductState, Arc?> { [start] = null };
        var pending = new Queue<Arc>(departures[start]);
        var last = pending.Dequeue();
        for (; !isWanted(last); last = pending.Dequeue())
        {
            foreach (var next in arrivals.TryAdd(last.To, last) ? departures[last.To] : [])
                pending.Enqueue(next);
        }

        var way = new Stack<Arc>();
        for (var arc = last; arc is not null; arc = arrivals[arc.From])
            way.Push(arc);
        return way;
    }
}

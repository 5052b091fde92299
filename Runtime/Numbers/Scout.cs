using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Structures;

namespace PiisDsl.Numbers;

/// <summary>Follows a system beyond its windows, to see which values the next windows need.</summary>
internal sealed class Scout(ActiveModel model, int[] agents, Windows windows)
{
    // A window gains as many values as it has, or so many.
    const int LeastGrowth = 3;
    const int AttemptsPerValue = 32;
    const int NearSteps = 12;

    readonly Walker walker = new(model, agents);
    readonly Dictionary<string, HashSet<long>> found = [];
    readonly Random random = new(0);

    /// <summary>The integers that it has seen beyond their windows.</summary>
    public IEnumerable<string> Escaped => found.Keys;

    /// <summary>The windows with what it has seen.</summary>
    public Windows Wider => windows.With(
        from each in found select (each.Key, windows.IsLength(each.Key) ? each.Value.Order().Take(1) : each.Value.AsEnumerable()));

    public void VisitStarts() => walker.Starts().ForEach(Note);

    public void VisitFirstSteps() => walker.Runs(count: 1, AttemptsPerValue * LeastGrowth).ForEach(run => run.ForEach(Note));

    public void Note(WindowDomain window, long value) => ValuesOf(window).Add(value);

    /// <summary>Follows some ways out of each window that a system can leave.</summary>
    public void VisitExits(ConcreteSystem system)
    {
        var exits = FindExits(system).ToList();
        foreach (var (window, value, _) in exits)
            Note(window, value);
        foreach (var (window, _, state) in exits.DistinctBy(exit => exit.Window.Name))
            walker.Walk(state, AttemptsPerValue * window.Values.Count).ToList().ForEach(Note);

        // Otherwise it starts out there, with a choice that has not been tried.
        if ((system.Steps.Initial - system.Initial).IsEmpty)
            return;
        VisitStarts();
        foreach (var (_, _, window, _) in Beyond(system, system.Steps.Initial).Where(each => !found.ContainsKey(each.Window.Name)))
            found[window.Name] = [window.Values[0] - 1, window.Beyond];
    }

    /// <summary>
    /// For each window, an exit near the start and one at random. An integer that keeps rising must not hide a short way to a value that
    /// lies elsewhere.
    /// </summary>
    IEnumerable<(WindowDomain Window, long Value, long?[][] State)> FindExits(ConcreteSystem system)
    {
        List<Diagram> near = [system.Initial];
        foreach (var (member, field, window, beyond) in Beyond(system, system.Exits()))
        {
            var sources = system.Step(beyond, Direction.Backward) & system.Reachable;
            while (!near[^1].Intersects(sources) && near.Count < NearSteps && near[^1] != system.Reachable)
                near.Add(system.Step(near[^1], Direction.Forward));
            Diagram[] starts = [sources, .. near.Where(sources.Intersects).Take(1).Select(layer => layer & sources)];
            foreach (var start in starts.Where(each => !each.IsEmpty))
            {
                var source = system.Order.Decode(system.Bdd.PickAtRandom(start, system.Order.Window.End, random));
                foreach (var state in walker.Successors(source).Where(after => !window.Contains(after[member][field])).Take(LeastGrowth))
                    yield return (window, state[member][field]!.Value, state);
            }
        }
    }

    /// <summary>For each window, one field that lies beyond it in some of these states, and those states.</summary>
    IEnumerable<(int Member, int Field, WindowDomain Window, Diagram States)> Beyond(ConcreteSystem system, Diagram states)
    {
        var named = new HashSet<string>();
        for (int member = 0; member < walker.Population.Count && !states.IsEmpty; member++)
        {
            var fields = walker.Population.ShapeOf(member).Fields;
            for (int field = 0; field < fields.Count; field++)
            {
                if (fields[field].Domain is not WindowDomain window || named.Contains(window.Name))
                    continue;
                var beyond = states & system.Steps.Members.Layout.Read(member, field).Is(window.Beyond);
                if (!beyond.IsEmpty && named.Add(window.Name))
                    yield return (member, field, window, beyond);
            }
        }
    }

    void Note(long?[][] state)
    {
        foreach (var (window, value) in walker.ValuesIn(state).Where(each => !each.Window.Contains(each.Value)))
        {
            if (ValuesOf(window).Count <= Math.Max(window.Values.Count, LeastGrowth))
                Note(window, value);
        }
    }

    HashSet<long> ValuesOf(WindowDomain window) => found.TryGetValue(window.Name, out var values) ? values : found[window.Name] = [];
}

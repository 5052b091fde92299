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

    readonly Walker walker = new(model, agents);
    readonly Dictionary<string, List<long>> found = [];

    /// <summary>The integers that it has seen beyond their windows.</summary>
    public IEnumerable<string> Escaped => found.Keys;

    /// <summary>The windows with what it has seen.</summary>
    public Windows Wider => windows.With(found.Select(values => (values.Key, values.Value.AsEnumerable())));

    public void VisitStarts() => walker.Starts().ForEach(Note);

    public void VisitFirstSteps() => walker.Runs(count: 1, AttemptsPerValue * LeastGrowth).ForEach(run => run.ForEach(Note));

    /// <summary>Follows one way out of each window that a system can leave.</summary>
    public void VisitExits(ConcreteSystem system)
    {
        var exits = system.Exits();
        for (int member = 0; member < walker.Population.Count && !exits.IsEmpty; member++)
        {
            var fields = walker.Population.ShapeOf(member).Fields;
            for (int field = 0; field < fields.Count; field++)
            {
                if (fields[field].Domain is not WindowDomain window || found.ContainsKey(window.Name))
                    continue;
                var beyond = exits & system.Steps.Members.Layout.Read(member, field).Is(window.Beyond);
                if (beyond.IsEmpty)
                    continue;
                var sources = system.Step(beyond, Direction.Backward) & system.Reachable;
                if (!sources.IsEmpty)
                    Leave(system.Order.Decode(system.Bdd.Pick(sources, system.Order.Window.End)), member, field, window);
                else
                    VisitStarts();

                // It starts out there, with a choice that was not tried.
                found.TryAdd(window.Name, [window.Values[0] - 1, window.Beyond]);
            }
        }
    }

    void Leave(long?[][] source, int member, int field, WindowDomain window)
    {
        var outside = walker.Successors(source).FirstOrDefault(after => !window.Contains(after[member][field]));
        foreach (var state in outside is null ? [] : walker.Walk(outside, AttemptsPerValue * window.Values.Count))
            Note(state);
    }

    void Note(long?[][] state)
    {
        foreach (var (window, value) in walker.ValuesIn(state).Where(each => !each.Window.Contains(each.Value)))
        {
            if (!found.TryGetValue(window.Name, out var values))
                found[window.Name] = values = [];
            if (values.Count <= Math.Max(window.Values.Count, LeastGrowth) && !values.Contains(value))
                values.Add(value);
        }
    }
}

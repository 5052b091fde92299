using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;
using PiisDsl.Structures;

namespace PiisDsl.Numbers;

/// <summary>Runs a system on real values beyond its windows, to see which values the next windows need.</summary>
internal sealed class Scout(ActiveModel model, int[] agents, Windows windows)
{
    const int MostStarts = 4096;

    // A window gains up to this many values for each that it has.
    const int Growth = 2;
    const int AttemptsPerValue = 32;

    readonly Population population = new(model.Shape, agents);
    readonly Dictionary<string, List<long>> found = [];
    readonly Random random = new(0);

    /// <summary>The integers that it has seen beyond their windows.</summary>
    public IEnumerable<string> Escaped => found.Keys;

    /// <summary>The windows with what it has seen.</summary>
    public Windows Wider => windows.With(found.Select(values => (values.Key, values.Value.AsEnumerable())));

    Simulator Simulator => field ??= new Simulator(model.Behaviour, population, model.Job);

    public void VisitStarts() => new InitialCalls(model.Behaviour, population, model.Job).States(MostStarts).ForEach(Note);

    /// <summary>Follows one way out of each window that a system can leave.</summary>
    public void VisitExits(ConcreteSystem system)
    {
        var exits = system.Exits();
        for (int member = 0; member < population.Count && !exits.IsEmpty; member++)
        {
            var fields = population.ShapeOf(member).Fields;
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

                // It starts out there, with a choice that was not tried.
                found.TryAdd(window.Name, [window.Values[0] - 1, window.Beyond]);
            }
        }
    }

    /// <summary>Takes random steps from a state.</summary>
    public void Walk(long?[][] state, int attempts)
    {
        var actions = model.TransitionSystem.Actions;
        for (; attempts > 0 && actions.Count > 0; attempts--)
        {
            var action = actions[random.Next(actions.Count)];
            int?[] initiators = [.. Casting.Initiators(population, action)];
            var start = new Move(action, random.Next(action.ChoiceCount), initiators[random.Next(initiators.Length)], null);
            if (Casting.Complete(population, start).ToList() is [_, ..] moves && After(state, moves[random.Next(moves.Count)]) is { } next)
                Note(state = next);
        }
    }

    void Leave(long?[][] source, int member, int field, WindowDomain window)
    {
        var moves = from action in model.TransitionSystem.Actions
                    from initiator in Casting.Initiators(population, action)
                    from move in Casting.MovesOf(population, action, initiator)
                    select After(source, move);
        if (moves.FirstOrDefault(after => after is not null && !window.Contains(after[member][field])) is not { } outside)
            return;
        Note(outside);
        Walk(outside, AttemptsPerValue * window.Values.Count);
    }

    long?[][]? After(long?[][] state, Move move)
    {
        model.Job.Spend(Work.OfCall);
        var result = move.IsInPlace(population, state) ? Simulator.Take(state, move) : null;
        return result?.Status == CallStatus.Moved
            ? [.. state.Select((values, member) => result.Changes.GetValueOrDefault(member, values))]
            : null;
    }

    void Note(long?[][] state)
    {
        for (int member = 0; member < state.Length; member++)
        {
            var fields = population.ShapeOf(member).Fields;
            for (int field = 0; field < fields.Count; field++)
            {
                if (fields[field].Domain is WindowDomain window && !window.Contains(state[member][field]))
                    Note(window, state[member][field]!.Value);
            }
        }
    }

    void Note(WindowDomain window, long value)
    {
        if (!found.TryGetValue(window.Name, out var values))
            found[window.Name] = values = [];
        if (values.Count <= Growth * window.Values.Count && !values.Contains(value))
            values.Add(value);
    }
}

using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Numbers;

/// <summary>Runs one system with open windows on real values, wherever they lead. Its runs are the same every time.</summary>
internal sealed class Walker(ActiveModel model, int[] agents)
{
    const int MostStarts = 1024;

    readonly Random random = new(0);

    public Population Population { get; } = new(model.Shape, agents);

    Simulator Simulator => field ??= new Simulator(model.Behaviour, Population, model.Job) { IsCautious = true };

    /// <summary>Each action with each of its initiators.</summary>
    Move[] Offers => field ??=
    [
        .. from action in model.TransitionSystem.Actions
           from initiator in Casting.Initiators(Population, action)
           select new Move(action, 0, initiator, null),
    ];

    public List<long?[][]> Starts() => new InitialCalls(model.Behaviour, Population, model.Job).States(MostStarts);

    /// <summary>The states one step after one.</summary>
    public IEnumerable<long?[][]> Successors(long?[][] state) =>
        Offers.Where(offer => offer.IsInPlace(Population, state))
            .SelectMany(offer => Casting.MovesOf(Population, offer.Action!, offer.Initiator))
            .Select(move => After(state, move)).OfType<long?[][]>();

    /// <summary>A state, and those to which so many random moves lead from there, as far as they are enabled.</summary>
    public IEnumerable<long?[][]> Walk(long?[][] state, int attempts)
    {
        yield return state;
        for (; attempts > 0 && Offers.Length > 0; attempts--)
        {
            // An async method is at just one of its places, and should not be slower for having many.
            var offer = Offers[random.Next(Offers.Length)];
            for (int draws = 0; draws < Offers.Length && !offer.IsInPlace(Population, state); draws++)
                offer = Offers[random.Next(Offers.Length)];
            var start = offer with { Choice = random.Next(offer.Action!.ChoiceCount) };
            if (Casting.Complete(Population, start).ToList() is [_, ..] moves && After(state, moves[random.Next(moves.Count)]) is { } next)
                yield return state = next;
        }
    }

    /// <summary>The number in each field of a state that has a window.</summary>
    public IEnumerable<Sighting> ValuesIn(long?[][] state)
    {
        for (int member = 0; member < state.Length; member++)
        {
            var fields = Population.ShapeOf(member).Fields;
            for (int field = 0; field < fields.Count; field++)
            {
                if (fields[field].Domain is WindowDomain window && state[member][field] is { } value)
                    yield return new Sighting(window, value);
            }
        }
    }

    /// <summary>Some runs from the start.</summary>
    public List<List<long?[][]>> Runs(int count, int attempts) => Starts() is [_, ..] starts
        ? [.. Enumerable.Range(0, count).Select(_ => Walk(starts[random.Next(starts.Count)], attempts).ToList())]
        : [];

    long?[][]? After(long?[][] state, Move move)
    {
        model.Job.Spend(Work.OfCall);
        try
        {
            return move.IsInPlace(Population, state) && Simulator.Take(state, move) is { Status: CallStatus.Moved, Changes: var changes }
                ? [.. state.Select((values, member) => changes.GetValueOrDefault(member, values))]
                : null;
        }
        catch (GaveUpException)
        {
            // Out here a collection may have no room for the step.
            return null;
        }
    }
}

internal sealed record Sighting(WindowDomain Window, long Value);

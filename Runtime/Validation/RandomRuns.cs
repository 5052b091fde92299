using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Validation;

/// <summary>What real objects did with an offer.</summary>
/// <param name="Offer">Null at the start of a run.</param>
/// <param name="After">Null if they refused all of its moves.</param>
internal sealed record Observation(RealSystem System, Offer? Offer, long?[][] Before, long?[][]? After);

/// <summary>Random runs of real objects, in a system that is held to have no faults. They are the same every time.</summary>
internal static class RandomRuns
{
    const int Runs = 4;

    /// <param name="steps">About how many steps the runs have together.</param>
    public static IEnumerable<Observation> Of(ActiveModel model, Population population, int steps)
    {
        var random = new Random(population.Count);
        var system = new RealSystem(model, population);
        Offer[] offers = [.. Offer.All(model.Linked, population, random)];
        for (int run = 0; run < Runs && system.StartAtRandom(random) is not null; run++)
        {
            yield return new Observation(system, null, system.State, system.State);

            // The offers from this index on have been refused in the present state.
            int untried = offers.Length;
            for (int taken = 0; taken <= steps / Runs && untried > 0 && !system.IsSpoiled;)
            {
                int drawn = random.Next(untried--);
                (offers[drawn], offers[untried]) = (offers[untried], offers[drawn]);
                var (offer, before) = (offers[untried], system.State);
                if (!offer.Moves[0].IsInPlace(population, before))
                    continue;
                random.Shuffle(offer.Moves);
                bool hasMoved = Array.Exists(offer.Moves, move => !system.IsSpoiled && Takes(move));
                if (!system.IsSpoiled)
                    yield return new Observation(system, offer, before, hasMoved ? system.State : null);
                if (hasMoved)
                    (taken, untried) = (taken + 1, offers.Length);
            }
        }

        bool Takes(Move move) => system.Take(move) switch
        {
            { Fault: { } fault } => throw model.Behaviour.Blame(move, population, $"{system.LatestCall} {fault}, which the proof rules out"),
            var result => result.Status == CallStatus.Moved,
        };
    }
}

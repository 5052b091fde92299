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
    const int LeastRuns = 2;
    const int MostRuns = 8;

    /// <param name="attempts">About how many moves they try together, refused ones included.</param>
    public static IEnumerable<Observation> Of(ActiveModel model, Population population, int attempts)
    {
        var random = new Random(population.Count);
        var system = new RealSystem(model, population);
        Offer[] offers = [.. Offer.All(model.TransitionSystem, population, random)];
        int left = attempts;
        for (int run = 0; run < MostRuns && left > 0 && system.StartAtRandom(random) is not null; run++)
        {
            if (!IsInside())
                continue;
            yield return new Observation(system, null, system.State, system.State);

            // The offers from this index on have been refused in the present state.
            int untried = offers.Length;
            for (int end = Math.Max(left - (attempts / LeastRuns), 0); left > end && untried > 0 && !system.IsSpoiled;)
            {
                int drawn = random.Next(untried--);
                (offers[drawn], offers[untried]) = (offers[untried], offers[drawn]);
                var (offer, before) = (offers[untried], system.State);
                if (!offer.Start.IsInPlace(population, before) || offer.Moves.Length == 0)
                    continue;
                random.Shuffle(offer.Moves);
                bool hasMoved = Array.Exists(offer.Moves, move => !system.IsSpoiled && Takes(move));
                if (!IsInside())
                    break;
                if (!system.IsSpoiled)
                    yield return new Observation(system, offer, before, hasMoved ? system.State : null);
                untried = hasMoved ? offers.Length : untried;
            }
        }

        // Nothing is claimed of a state beyond the windows.
        bool IsInside() =>
            Enumerable.Range(0, population.Count).All(member => WindowDomain.AreInside(population.ShapeOf(member), system.State[member]));

        bool Takes(Move move)
        {
            left--;
            var result = system.Take(move);
            return result.Fault is { } fault
                ? throw model.Behaviour.Blame(move, population, $"{system.LatestCall} {fault}, which the proof rules out")
                : result.Status == CallStatus.Moved;
        }
    }
}

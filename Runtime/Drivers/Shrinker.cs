using System.Diagnostics;

namespace PiisDsl.Drivers;

/// <summary>
/// Leaves calls out of a failing run for as long as it still fails. A replay skips the calls that the model no longer allows, so leaving
/// out an Acquire takes its Release along.
/// </summary>
/// <param name="replay">Null if the calls pass, or if they must not be tried.</param>
internal sealed class Shrinker(Func<List<DriverCall>, Failure?> replay)
{
    const int Attempts = 3;
    const int LongestForPairs = 16;
    const int MostCalls = 500_000;

    // The result has yet to be confirmed within the time limit.
    static readonly TimeSpan MostTime = TimeSpan.FromSeconds(30);

    readonly long start = Stopwatch.GetTimestamp();
    long replayed;

    /// <summary>Null if the failure does not come again.</summary>
    public Failure? Shrink(Failure first)
    {
        var best = FirstFailing(Shortcuts(first).Concat(Enumerable.Repeat(first.Calls, Attempts)));
        for (int chunk = best?.Calls.Count / 2 ?? 0; chunk > 0; chunk = Math.Min(chunk, best.Calls.Count) / 2)
        {
            for (int at = 0; at < best!.Calls.Count;)
            {
                var shorter = FirstFailing([Without(best.Calls, at, chunk)]);
                (best, at) = shorter is null ? (best, at + chunk) : (shorter, at);
            }
        }

        while (best is not null && FirstFailing(Smaller(best).Where(calls => calls.Count < best.Calls.Count)) is { } shorter)
            best = shorter;
        return best;
    }

    /// <summary>The last call, after the fewest that lead to the same belief.</summary>
    static IEnumerable<List<DriverCall>> Shortcuts(Failure failure)
    {
        if (failure is { History: { } run, Step: { } last }
            && Planner.Route(History.Unroll(run)[0].Belief, belief => belief == run.Belief) is { } route)
        {
            yield return [.. route.Append(last).Select(step => step.Call!)];
        }
    }

    static IEnumerable<List<DriverCall>> Smaller(Failure failure)
    {
        var calls = failure.Calls;
        var positions = Enumerable.Range(0, calls.Count);
        var withoutAgent = calls.Select(call => call.Caller).Distinct().Select(caller => calls.FindAll(call => call.Caller != caller));
        var withoutPair =
            from second in calls.Count <= LongestForPairs ? positions : []
            from first in positions.Take(second)
            select Without(Without(calls, second, 1), first, 1);
        return Shortcuts(failure).Concat(withoutAgent).Concat(positions.Select(at => Without(calls, at, 1))).Concat(withoutPair);
    }

    static List<DriverCall> Without(List<DriverCall> calls, int at, int count) => [.. calls.Take(at), .. calls.Skip(at + count)];

    Failure? FirstFailing(IEnumerable<List<DriverCall>> candidates) => candidates
        .TakeWhile(calls => (replayed += calls.Count) < MostCalls && Stopwatch.GetElapsedTime(start) < MostTime)
        .Select(replay)
        .FirstOrDefault(failure => failure is not null);
}

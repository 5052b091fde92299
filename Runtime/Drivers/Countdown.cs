using System.Diagnostics;

namespace PiisDsl.Drivers;

/// <summary>
/// Counts down the time in which the code could have run. Time passes only while the thread pool answers, and one stall of the pool or of
/// the process, such as a breakpoint, takes no more than a part of it.
/// </summary>
internal sealed class Countdown(TimeSpan span)
{
    const int LeastRounds = 8;

    TimeSpan passed;
    long roundStart = Stopwatch.GetTimestamp();
    Task? probe;

    /// <summary>Must be asked again and again.</summary>
    public bool HasRunOut()
    {
        if (probe is { IsCompleted: false })
            return false;
        var round = Stopwatch.GetElapsedTime(roundStart);
        passed += round < span / LeastRounds ? round : span / LeastRounds;
        roundStart = Stopwatch.GetTimestamp();
        probe = Task.Run(() => { });
        return passed >= span;
    }
}

namespace PiisDsl.Drivers;

/// <summary>How long one run waits for the code.</summary>
/// <param name="Patience">For a call to return, and then for the code to show what it should.</param>
/// <param name="Pause">After a sight that the code may show before it has come to rest.</param>
/// <param name="IsReplay">It looks for a known failure, so it lingers after every call.</param>
internal sealed record Tempo(TimeSpan Patience, TimeSpan Pause, bool IsReplay);

/// <summary>Learns how long the code takes, so that waits are no longer than they must be. No short wait decides a verdict.</summary>
internal sealed class Pace(TimeSpan patience)
{
    const int LagsKept = 9;
    const double Growth = 4;
    const double Decay = 0.99;
    const double LongestLinger = 0.1;

    static readonly TimeSpan LeastWait = TimeSpan.FromMilliseconds(25);
    static readonly TimeSpan LeastPause = TimeSpan.FromMilliseconds(1);
    static readonly TimeSpan MostLingering = TimeSpan.FromSeconds(2);

    readonly Queue<TimeSpan> lags = [];
    readonly HashSet<string> leftWaiting = [];
    TimeSpan longestLag, surprise, lingered, pause;

    public TimeSpan Patience => patience;

    /// <summary>Enough for the code unless the machine is busy.</summary>
    public TimeSpan ShortWait => Min(patience, Max(LeastWait, Growth * longestLag));

    /// <summary>The pause that the code has lately needed. It wears off, so that one stall does not slow all runs.</summary>
    public TimeSpan NextPause() => pause *= Decay;

    public TimeSpan Longer(TimeSpan earlier) => Min(patience, Max(LeastPause, Growth * earlier));

    public void NeedsPause(TimeSpan needed) => pause = needed;

    /// <summary>The code has shown what it should only after a while.</summary>
    public void WasLate(TimeSpan lag)
    {
        longestLag = Max(longestLag, lag);
        lags.Enqueue(lag);
        if (lags.Count > LagsKept)
            lags.Dequeue();
    }

    public void HasLingered(TimeSpan time) => lingered += time;

    /// <summary>The code has changed while the checker lingered.</summary>
    public void WasSurprised(TimeSpan after) => surprise = Max(surprise, after);

    /// <summary>
    /// How long to stay after the code has shown what it should. Code that works in the background may yet go on to something wrong, such
    /// as ending a task that must wait. Code that has never been late gets no time but once for each action that leaves a task waiting.
    /// </summary>
    /// <param name="waiting">The action, if its task waits.</param>
    public TimeSpan Linger(bool isNewStep, string? waiting, Tempo tempo)
    {
        if (waiting is not null && leftWaiting.Add(waiting))
            return Min(patience, LeastWait);
        if (!tempo.IsReplay && (!isNewStep || lingered > MostLingering))
            return TimeSpan.Zero;
        var usual = lags.Count == 0 ? TimeSpan.Zero : lags.Order().ElementAt(lags.Count / 2);
        return Min(Max(2 * usual, tempo.IsReplay ? surprise : TimeSpan.Zero), patience * LongestLinger);
    }

    public static TimeSpan Max(TimeSpan left, TimeSpan right) => left > right ? left : right;

    static TimeSpan Min(TimeSpan left, TimeSpan right) => left < right ? left : right;
}

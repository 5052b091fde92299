using System.Diagnostics;

namespace PiisDsl.Running;

/// <summary>What the jobs of one verification have in common: its limits, its clock, and the caller's hooks.</summary>
internal sealed class Supervisor(VerifyOptions? options, SpecAttribute? spec = null)
{
    readonly long startedAt = Stopwatch.GetTimestamp();
    readonly Lock reporting = new();

    public VerifyOptions Options { get; } = options ?? new();

    public Limits Limits { get; } = new(options, spec);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(startedAt);

    /// <summary>The time is up, or the caller has cancelled.</summary>
    public bool IsOver => Options.CancellationToken.IsCancellationRequested || Elapsed >= Limits.Time;

    public void ThrowIfCancelled() => Options.CancellationToken.ThrowIfCancellationRequested();

    /// <summary>The caller hears from one job at a time.</summary>
    public void Report(VerifyProgress progress)
    {
        lock (reporting)
            Options.Progress!.Report(progress);
        ThrowIfCancelled();
    }
}

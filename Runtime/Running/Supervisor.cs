using System.Diagnostics;

namespace PiisDsl.Running;

/// <summary>What the jobs of one verification have in common: its limits, its clock, and the caller's hooks.</summary>
internal sealed class Supervisor(VerifyOptions? options, SpecAttribute? spec = null)
{
    const int MillisecondsForReport = 100;

    readonly long startedAt = Stopwatch.GetTimestamp();
    readonly Lock reporting = new();

    public VerifyOptions Options { get; } = options ?? new();

    public Limits Limits { get; } = new(options, spec);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(startedAt);

    /// <summary>The time is up, or the caller has cancelled.</summary>
    public bool IsOver => Options.CancellationToken.IsCancellationRequested || Elapsed >= Limits.Time;

    public void ThrowIfCancelled() => Options.CancellationToken.ThrowIfCancellationRequested();

    /// <summary>The caller hears from one job at a time, and not from one that has been abandoned.</summary>
    public void Report(Job job, VerifyProgress progress)
    {
        lock (reporting)
        {
            if (job.Interruption is null)
                Options.Progress!.Report(progress);
        }

        ThrowIfCancelled();
    }

    /// <summary>Lets a report end that is under way, so that none reaches the caller after the verdict.</summary>
    public void FinishReporting()
    {
        if (reporting.TryEnter(MillisecondsForReport))
            reporting.Exit();
    }
}

using System.Diagnostics;
using System.Runtime.ExceptionServices;
using PiisDsl.Bdd;

namespace PiisDsl.Running;

/// <summary>
/// One verification under way: its clock, limits, cancellation and progress. The work runs on a thread of its own, because BDD
/// operations recurse once for each state bit, and because the caller must get control back even from user code that never returns.
/// </summary>
internal sealed class Job(VerifyOptions? options, SpecAttribute? spec = null)
{
    const int BaseStackBytes = 16 << 20;
    const int StackBytesPerAgent = 24 << 10;
    const int WatchMilliseconds = 50;
    const int GraceMilliseconds = 300;
    const int ProgressMilliseconds = 200;

    readonly long startedAt = Stopwatch.GetTimestamp();
    readonly CancellationToken cancellation = options?.CancellationToken ?? default;
    readonly IProgress<VerifyProgress>? progress = options?.Progress;
    string phase = "starting";
    int agents;
    Func<long>? nodeCount;
    TimeSpan nextReport;
    TimeSpan attemptDeadline = TimeSpan.MaxValue;

    public Limits Limits { get; } = new(options, spec);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(startedAt);

    /// <summary>Names the user code that is running, if any is.</summary>
    public Func<string?>? UserCode { get; set; }

    /// <summary>The job whose result this one waits for. It may be stuck in user code, which the time limit then names.</summary>
    public Job? Awaited { get; set; }

    /// <summary>What the model's tables take of the memory limit.</summary>
    public long TableBytes { get; set; }

    /// <summary>The BDD work so far, in units of a few thousand steps. Unlike time, it is the same on every machine.</summary>
    public long Effort { get; private set; }

    string Phase => agents == 0 ? phase : $"{phase} at n = {agents}";

    string Doing => Awaited is { } other ? $"waiting for another verification, which was {other.LastSeen}" : Phase;

    string LastSeen => UserCode?.Invoke() is { } call ? $"running {call}" : Phase;

    /// <summary>Does the work, for systems of up to so many agents. A limit surfaces as <see cref="LimitException"/>.</summary>
    public void Run(int mostAgents, Action work)
    {
        cancellation.ThrowIfCancellationRequested();
        ExceptionDispatchInfo? failure = null;
        var worker = new Thread(Work, BaseStackBytes + (Math.Min(mostAgents, Limits.MostAgents) * StackBytesPerAgent))
        {
            IsBackground = true,
            Name = "PiisDsl",
        };
        worker.Start();
        while (!worker.Join(WatchMilliseconds))
        {
            // A worker that misses its checkpoints is left behind; it stops at the next one, if it ever gets there.
            if ((cancellation.IsCancellationRequested || Elapsed >= Limits.Time) && !worker.Join(GraceMilliseconds))
            {
                cancellation.ThrowIfCancellationRequested();
                throw Limits.OutOfTime(UserCode?.Invoke() is { } call ? $"running {call}, which may never return" : Doing);
            }
        }

        // The worker's own exception has a frame for each level of a diagram, which can be megabytes of stack trace.
        if (failure?.SourceException is OperationCanceledException)
            cancellation.ThrowIfCancellationRequested();
        failure?.Throw();

        void Work()
        {
            try
            {
                work();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }

    /// <summary>Does work that must leave time for something else. Returns the limit that stopped it, if one did.</summary>
    public LimitException? Attempt(TimeSpan time, Action work)
    {
        attemptDeadline = Elapsed + time;
        try
        {
            work();
            return null;
        }
        catch (LimitException limit)
        {
            return limit;
        }
        catch (NodeBudgetException)
        {
            return OutOfMemory();
        }
        finally
        {
            attemptDeadline = TimeSpan.MaxValue;
        }
    }

    /// <summary>Lends out a manager that answers to this job's limits.</summary>
    public void WithDiagrams(Action<BddManager> work)
    {
        long nodes = (Limits.Bytes - TableBytes) / BddManager.BytesPerNode;
        try
        {
            using var diagrams = new BddManager((int)Math.Clamp(nodes, 0, NodeStore.MaxNodes), CountEffort);
            diagrams.CollectsEagerly = options?.CollectsEagerly == true;
            nodeCount = () => diagrams.NodeCount;
            work(diagrams);
        }
        catch (Exception exception) when (exception is NodeBudgetException or OutOfMemoryException)
        {
            throw OutOfMemory();
        }
        finally
        {
            nodeCount = null;
            Effort++;
        }

        void CountEffort()
        {
            Effort++;
            Checkpoint();
        }
    }

    public void Enter(string phase, int agents)
    {
        (this.phase, this.agents, nextReport) = (phase, agents, TimeSpan.Zero);
        Checkpoint();
    }

    public void Enter(string phase) => Enter(phase, agents);

    public LimitException OutOfMemory() => Limits.OutOfMemory(Doing);

    public void Checkpoint()
    {
        cancellation.ThrowIfCancellationRequested();
        var elapsed = Elapsed;
        if (elapsed >= Limits.Time || elapsed >= attemptDeadline)
            throw Limits.OutOfTime(Doing);
        if (progress is not null && elapsed >= nextReport)
        {
            nextReport = elapsed + TimeSpan.FromMilliseconds(ProgressMilliseconds);
            progress.Report(new VerifyProgress(phase, agents, nodeCount?.Invoke() ?? 0, elapsed));
            cancellation.ThrowIfCancellationRequested();
        }
    }
}

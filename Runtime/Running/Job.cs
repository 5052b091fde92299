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
    const int MostStackBytes = 1 << 30;
    const int StackBytesPerBit = 512;
    const int WatchMilliseconds = 50;
    const int GraceMilliseconds = 300;
    const int ProgressMilliseconds = 200;

    readonly long startedAt = Stopwatch.GetTimestamp();
    readonly CancellationToken cancellation = options?.CancellationToken ?? default;
    readonly IProgress<VerifyProgress>? progress = options?.Progress;
    string phase = "starting";
    int agents;
    BddManager? diagrams;
    long tableBytes;
    TimeSpan nextReport;
    TimeSpan attemptDeadline = TimeSpan.MaxValue;
    long effortDeadline = long.MaxValue;

    public Limits Limits { get; } = new(options, spec);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(startedAt);

    /// <summary>Looks for lemmas even in a narrow model, so that tests can hold that method against the reference.</summary>
    public bool PrefersLemmas => options?.PrefersLemmas == true;

    /// <summary>Samples only initial states, so that nothing but the induction stands between a wrong lemma and a proof.</summary>
    public bool GuessesBlindly => options?.GuessesBlindly == true;

    /// <summary>Names the user code that is running, if any is.</summary>
    public Func<string>? UserCode { get; set; }

    /// <summary>The BDD work so far, in units of a few thousand steps. Unlike time, it is the same on every machine.</summary>
    public long Effort { get; private set; }

    string Doing => agents == 0 ? phase : $"{phase} at n = {agents}";

    long NodeCount => diagrams?.NodeCount ?? 0;

    /// <summary>Does the work, for states of up to so many bits. A limit surfaces as <see cref="LimitException"/>.</summary>
    public void Run(long stateBits, Action work)
    {
        cancellation.ThrowIfCancellationRequested();
        ExceptionDispatchInfo? failure = null;
        long stackBytes = Math.Min(BaseStackBytes + (stateBits * StackBytesPerBit), MostStackBytes);
        var worker = new Thread(Work, (int)stackBytes) { IsBackground = true, Name = "PiisDsl" };
        worker.Start();
        while (!worker.Join(WatchMilliseconds))
        {
            // A worker that misses its checkpoints is left behind; it stops at the next one, if it ever gets there.
            if ((cancellation.IsCancellationRequested || Elapsed >= Limits.Time) && !worker.Join(GraceMilliseconds))
            {
                cancellation.ThrowIfCancellationRequested();
                throw UserCode?.Invoke() is { } call ? Limits.StuckIn(call) : Limits.OutOfTime(Doing);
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
        var outer = attemptDeadline;
        attemptDeadline = time < outer - Elapsed ? Elapsed + time : outer;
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
            attemptDeadline = outer;
        }
    }

    /// <summary>Does BDD work for which there is another way, unless it takes more than some <see cref="Effort"/>.</summary>
    public bool TryWithin(long effort, Action work)
    {
        long outer = effortDeadline;
        effortDeadline = Math.Min(outer, Effort + effort);
        try
        {
            work();
            return true;
        }
        catch (Exception exception) when (exception is NodeBudgetException or EffortException && Effort < outer)
        {
            return false;
        }
        finally
        {
            effortDeadline = outer;
        }
    }

    /// <summary>Lends out a manager that answers to this job's limits.</summary>
    public void WithDiagrams(Action<BddManager> work)
    {
        var outer = diagrams;
        long nodes = ((Limits.Bytes - tableBytes) / BddManager.BytesPerNode) - NodeCount;
        try
        {
            using var manager = new BddManager((int)Math.Clamp(nodes, 0, NodeStore.MaxNodes), CountEffort);
            manager.CollectsEagerly = options?.CollectsEagerly == true;
            diagrams = manager;
            work(manager);
        }
        catch (Exception exception) when (exception is NodeBudgetException or OutOfMemoryException)
        {
            throw OutOfMemory();
        }
        finally
        {
            diagrams = outer;
            Effort++;
        }

        void CountEffort()
        {
            if (++Effort > effortDeadline)
                throw new EffortException();
            Checkpoint();
        }
    }

    /// <summary>Counts memory that is not diagrams against the limit. A negative amount gives it back.</summary>
    public void Charge(long bytes)
    {
        tableBytes += bytes;
        if (bytes > 0 && tableBytes + (NodeCount * BddManager.BytesPerNode) > Limits.Bytes)
            throw OutOfMemory();
    }

    public void Enter(string phase, int agents)
    {
        this.phase = phase;
        this.agents = agents;
        nextReport = TimeSpan.Zero;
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

        // Tables can grow after a manager has been given its budget.
        if (tableBytes + (NodeCount * BddManager.BytesPerNode) > Limits.Bytes)
            throw OutOfMemory();
        if (progress is not null && elapsed >= nextReport)
        {
            nextReport = elapsed + TimeSpan.FromMilliseconds(ProgressMilliseconds);
            progress.Report(new VerifyProgress(phase, agents, NodeCount, elapsed));
            cancellation.ThrowIfCancellationRequested();
        }
    }

    sealed class EffortException() : Exception("The work takes more than the effort that it was given.");
}

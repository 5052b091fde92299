using System.Runtime.ExceptionServices;

namespace PiisDsl.Running;

/// <summary>
/// A job on a thread of its own, which runs only in the turns that it is given. It needs that thread because BDD operations recurse once
/// for each state bit, and because the caller must get control back even from user code that never returns.
/// </summary>
internal sealed class Worker(Job job, long stateBits, Action work)
{
    const int BaseStackBytes = 16 << 20;
    const int MostStackBytes = 1 << 30;
    const int StackBytesPerBit = 512;

    readonly object gate = new();
    Action turnEnded = null!;
    ExceptionDispatchInfo? failure;
    bool hasStarted;
    volatile bool isRunning;

    public Job Job => job;

    /// <summary>How much work it is allowed for each unit by which the scheduler's horizon moves on.</summary>
    public double Share { get; init; } = 1;

    /// <summary>The horizon at which it begins to be allowed any.</summary>
    public long Delay { get; init; }

    /// <summary>It gets no turn before this is true.</summary>
    public Func<bool>? Awaited { get; set; }

    public bool IsRunning => isRunning;

    public bool IsDone { get; private set; }

    /// <summary>The work that it may have done by a horizon.</summary>
    public long Allowance(long horizon) => (long)Math.Min(Share * (horizon - Delay), long.MaxValue / 2);

    /// <summary>Only while no worker runs.</summary>
    public bool IsDue(long horizon)
    {
        bool mayRun = job.Spent < Allowance(horizon) && Awaited?.Invoke() != false;
        Awaited = mayRun ? null : Awaited;
        return mayRun || job.Interruption is not null;
    }

    /// <param name="whenEnded">Is called on the worker's thread.</param>
    public void StartTurn(long turnEnd, Action whenEnded)
    {
        lock (gate)
        {
            (job.TurnEnd, turnEnded, isRunning) = (turnEnd, whenEnded, true);
            Monitor.Pulse(gate);
        }

        if (hasStarted)
            return;
        hasStarted = true;
        job.Yield = Yield;
        long stackBytes = Math.Min(BaseStackBytes + (stateBits * StackBytesPerBit), MostStackBytes);
        new Thread(Run, (int)stackBytes) { IsBackground = true, Name = "PiisDsl" }.Start();
    }

    /// <summary>Lets it end by itself at its next checkpoint, if it ever gets there.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            job.Interruption = new OperationCanceledException();
            Monitor.Pulse(gate);
        }
    }

    /// <summary>Throws what has ended its work, if anything has.</summary>
    public void Rethrow()
    {
        // The worker's own exception has a frame for each level of a diagram, which can be megabytes of stack trace.
        if (failure?.SourceException is OperationCanceledException)
            job.Supervisor.ThrowIfCancelled();
        failure?.Throw();
    }

    void Run()
    {
        try
        {
            work();
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }

        IsDone = true;
        EndTurn();
    }

    void Yield(Func<bool>? condition)
    {
        Awaited = condition;
        EndTurn();
        lock (gate)
        {
            while (!isRunning && job.Interruption is not OperationCanceledException)
                Monitor.Wait(gate);
        }

        job.Checkpoint();
    }

    void EndTurn()
    {
        isRunning = false;
        turnEnded();
    }
}

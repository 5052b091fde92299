using PiisDsl.Bdd;

namespace PiisDsl.Running;

/// <summary>A result, and the <see cref="Running.Work"/> that it took.</summary>
internal sealed record Finished<T>(T Result, long Work);

/// <summary>The account of one thread's part in a verification: its work, its memory, and what it is doing.</summary>
internal sealed class Job(Supervisor supervisor)
{
    const int ProgressMilliseconds = 200;

    // Building the relations of even the smallest structure takes this much besides its BDD steps.
    const long WorkOfStructure = Work.Millisecond / 4;

    string phase = "starting";
    int agents;
    BddManager? diagrams;
    long tableBytes;
    TimeSpan nextReport;
    long nextCheckpoint;
    long budgetEnd = long.MaxValue;
    volatile Exception? interruption;

    public Supervisor Supervisor => supervisor;

    public Limits Limits => supervisor.Limits;

    /// <summary>Names the user code that is running, if any is.</summary>
    public Func<string>? UserCode { get; set; }

    /// <summary>The <see cref="Work"/> so far.</summary>
    public long Spent { get; private set; }

    /// <summary>Once it has spent this much, it lets other jobs have their turns.</summary>
    public long TurnEnd { get; set; } = long.MaxValue;

    /// <summary>Ends its turn. It gets the next once a condition holds, which is tested while no job runs.</summary>
    public Action<Func<bool>?> Yield { get; set; } = condition => condition?.Invoke();

    /// <summary>Another thread can set what it throws at its next checkpoint.</summary>
    public Exception? Interruption
    {
        get => interruption;
        set => interruption = value;
    }

    public long Bytes => tableBytes + (NodeCount * BddManager.BytesPerNode);

    public string Doing => agents == 0 ? phase : $"{phase} at n = {agents}";

    long NodeCount => diagrams?.NodeCount ?? 0;

    public void Spend(long work)
    {
        Spent += work;
        if (Spent < nextCheckpoint)
            return;
        nextCheckpoint = Spent + BddManager.StepsPerCheckpoint;
        if (Spent > budgetEnd)
            throw new BudgetException();
        if (Spent >= TurnEnd)
            Yield(null);
        Checkpoint();
    }

    /// <summary>Does work for which there is another way, unless it overruns a budget or the room for diagrams.</summary>
    public bool TryWithin(long budget, Action work)
    {
        long outer = budgetEnd;
        budgetEnd = Math.Min(outer, Spent + budget);
        try
        {
            work();
            return true;
        }
        catch (Exception exception) when (exception is NodeBudgetException or BudgetException && Spent <= outer)
        {
            return false;
        }
        finally
        {
            budgetEnd = outer;
        }
    }

    /// <summary>Does work that another job may have done already. It costs the same either way, so no turn falls differently.</summary>
    /// <param name="done">What that job has left; null if none has.</param>
    public Finished<T> Repeat<T>(Finished<T>? done, Func<T> work)
    {
        long start = Spent;
        done ??= new Finished<T>(work(), Spent - start);
        nextCheckpoint = 0;
        Spend(start + done.Work - Spent);
        return done;
    }

    /// <summary>Lends out a manager that answers to this job's limits.</summary>
    public void WithDiagrams(Action<BddManager> work)
    {
        // From here the checkpoints fall alike, whatever has gone before.
        nextCheckpoint = 0;
        Spend(WorkOfStructure);
        var outer = diagrams;
        long nodes = (Limits.Bytes - Bytes) / BddManager.BytesPerNode;
        try
        {
            using var manager = new BddManager((int)Math.Clamp(nodes, 0, NodeStore.MaxNodes), () => Spend(BddManager.StepsPerCheckpoint));
            manager.CollectsEagerly = supervisor.Options.CollectsEagerly;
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
        }
    }

    /// <summary>Counts memory that is not diagrams against the limit. A negative amount gives it back.</summary>
    public void Charge(long bytes)
    {
        tableBytes += bytes;
        if (bytes > 0 && Bytes > Limits.Bytes)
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

    /// <summary>Throws if the job must end. Nothing else depends on the clock.</summary>
    public void Checkpoint()
    {
        supervisor.ThrowIfCancelled();
        if (interruption is { } reason)
            throw reason;
        var elapsed = supervisor.Elapsed;
        if (elapsed >= Limits.Time)
            throw Limits.OutOfTime(Doing);

        // Tables can grow after a manager has been given its budget.
        if (Bytes > Limits.Bytes)
            throw OutOfMemory();
        if (supervisor.Options.Progress is not null && elapsed >= nextReport)
        {
            nextReport = elapsed + TimeSpan.FromMilliseconds(ProgressMilliseconds);
            supervisor.Report(this, new VerifyProgress(phase, agents, NodeCount, elapsed));
        }
    }

    sealed class BudgetException() : Exception("The work overruns its budget.");
}

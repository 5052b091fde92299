namespace PiisDsl.Running;

/// <summary>
/// Gives workers growing turns, counted in <see cref="Work"/>, and takes the first that settles the matter. Workers learn of each other
/// only between rounds, and a round's results are read in a fixed order. So the cores and the load change how long it takes, and nothing
/// else.
/// </summary>
internal sealed class Scheduler(Func<Worker, bool> settles)
{
    const long FirstHorizon = Work.Millisecond / 2;
    const int WatchMilliseconds = 50;
    const int WatchesOfGrace = 6;

    readonly object gate = new();

    /// <summary>Null if all have ended and none has settled it. What a worker throws ends all of them.</summary>
    /// <param name="host">The job that is running these as a part of its own work, if one is. It pays for them after each round.</param>
    public static Worker? Run(List<Worker> workers, int mostCores, Func<Worker, bool> settles, Job? host = null)
    {
        var supervisor = workers[0].Job.Supervisor;
        supervisor.ThrowIfCancelled();
        var scheduler = new Scheduler(settles);
        using var own = Cores.Take(least: host is null ? 1 : 0, most: 0);
        long paid = 0;
        try
        {
            for (long horizon = FirstHorizon; workers.FindAll(worker => !worker.IsDone) is [_, ..] alive;)
            {
                LimitMemory(alive, supervisor.Limits);
                var due = alive.FindAll(worker => worker.IsDue(horizon));
                bool isAlone = alive.Count == 1 && host is null;
                if (scheduler.PlayRound(due, isAlone ? long.MaxValue : horizon, mostCores) is { } winner)
                    return winner;
                horizon += due.Count == 0 ? horizon / 2 : 0;
                long spent = host is null ? 0 : workers.Sum(worker => worker.Job.Spent);
                host?.Spend(spent - paid);
                paid = spent;
            }

            return null;
        }
        finally
        {
            workers.ForEach(worker => worker.Abandon());
            supervisor.FinishReporting();
        }
    }

    /// <summary>Together they may hold no more than one may alone.</summary>
    static void LimitMemory(List<Worker> alive, Limits limits)
    {
        var (largest, total) = (alive[0].Job, 0L);
        foreach (var worker in alive)
        {
            total += worker.Job.Bytes;
            largest = worker.Job.Bytes > largest.Bytes ? worker.Job : largest;
        }

        if (total > limits.Bytes)
            largest.Interruption = largest.OutOfMemory();
    }

    Worker? PlayRound(List<Worker> due, long horizon, int mostCores)
    {
        using var borrowed = Cores.Take(least: 0, most: Math.Min(due.Count, mostCores) - 1);
        int cores = 1 + borrowed.Count;
        for (int next = 0, started = 0, overdue = 0; next < due.Count;)
        {
            lock (gate)
            {
                if (next < started && !due[next].IsRunning)
                {
                    due[next].Rethrow();
                    if (due[next].IsDone && settles(due[next]))
                        return due[next];
                    next++;
                }
                else if (started < due.Count && due.FindAll(worker => worker.IsRunning).Count < cores)
                {
                    due[started].StartTurn(due[started++].Allowance(horizon), Wake);
                }
                else if (!Monitor.Wait(gate, WatchMilliseconds) && due[next].Job.Supervisor.IsOver && ++overdue > WatchesOfGrace)
                {
                    throw Overdue(due[next].Job);
                }
            }
        }

        return null;
    }

    /// <summary>The job has missed its checkpoints, and is left behind.</summary>
    static LimitException Overdue(Job job)
    {
        job.Supervisor.ThrowIfCancelled();
        return job.UserCode?.Invoke() is { } call ? job.Limits.StuckIn(call) : job.Limits.OutOfTime(job.Doing);
    }

    void Wake()
    {
        lock (gate)
            Monitor.Pulse(gate);
    }
}

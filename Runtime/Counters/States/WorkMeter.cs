using PiisDsl.Running;

namespace PiisDsl.Counters;

internal sealed class OutOfWorkException() : Exception("The abstraction takes more work than it was given.");

/// <summary>Measures work in units of about one abstract step. Unlike time, that is the same on every machine.</summary>
internal sealed class WorkMeter(Job job, long budget) : IDisposable
{
    const int WorkPerCheckpoint = 512;

    long nextCheckpoint;
    long bytes;

    public long Spent { get; private set; }

    public void Spend(int work)
    {
        Spent += work;
        if (Spent < nextCheckpoint)
            return;
        nextCheckpoint = Spent + WorkPerCheckpoint;
        job.Checkpoint();
        if (Spent > budget)
            throw new OutOfWorkException();
    }

    /// <summary>Counts memory against the job's limit until the meter is disposed.</summary>
    public void Hold(long more)
    {
        bytes += more;
        job.Charge(more);
    }

    public void Dispose() => job.Charge(-bytes);
}

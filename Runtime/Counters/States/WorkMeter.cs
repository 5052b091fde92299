using PiisDsl.Running;

namespace PiisDsl.Counters;

/// <summary>Puts the work and the memory of one abstraction on its job's account.</summary>
internal sealed class WorkMeter(Job job) : IDisposable
{
    long bytes;

    /// <param name="steps">Abstract steps, or work like that of so many.</param>
    public void Spend(int steps) => job.Spend((long)steps * Work.OfCall);

    /// <summary>Counts memory against the job's limit until the meter is disposed.</summary>
    public void Hold(long more)
    {
        bytes += more;
        job.Charge(more);
    }

    public void Dispose() => job.Charge(-bytes);
}

namespace PiisDsl.Running;

/// <summary>
/// A value that one job computes and all share. Unlike with <see cref="Lazy{T}"/>, a job that waits still answers to its own limits,
/// and when the computing job is stopped the next one starts over.
/// </summary>
internal sealed class Once<T>
    where T : class
{
    const int WaitMilliseconds = 20;

    readonly Lock gate = new();
    volatile T? value;
    volatile Job? computing;

    public T Get(Job job, Func<T> compute)
    {
        if (value is { } known)
            return known;
        while (!gate.TryEnter(WaitMilliseconds))
        {
            job.Awaited = computing;
            job.Checkpoint();
        }

        try
        {
            (job.Awaited, computing) = (null, job);
            return value ??= compute();
        }
        finally
        {
            computing = null;
            gate.Exit();
        }
    }
}

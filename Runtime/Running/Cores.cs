namespace PiisDsl.Running;

/// <summary>
/// Counts the cores on which verifications of this process are at work. Each has the one of its caller, and borrows only what is left,
/// since test runners verify many specs at once.
/// </summary>
internal readonly struct Cores(int count) : IDisposable
{
    static readonly Lock Counting = new();
    static int busy;

    public int Count => count;

    /// <summary>Takes at least so many cores, and more up to a number if they are idle.</summary>
    public static Cores Take(int least, int most)
    {
        lock (Counting)
        {
            int taken = Math.Max(least, Math.Min(most, Environment.ProcessorCount - busy));
            busy += taken;
            return new Cores(taken);
        }
    }

    public void Dispose()
    {
        lock (Counting)
            busy -= count;
    }
}

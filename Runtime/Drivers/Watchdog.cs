using System.Runtime.ExceptionServices;
using PiisDsl.Execution;
using PiisDsl.Running;

namespace PiisDsl.Drivers;

/// <summary>The driver's own code has thrown.</summary>
internal sealed class DriverThrewException(string culprit, Exception cause) : Exception(culprit, cause);

/// <summary>Does work on a thread of its own, and gives that thread up if a call of the driver does not return.</summary>
internal sealed class Watchdog(Job job, TimeSpan patience)
{
    const int WatchMilliseconds = 5;
    const int MillisecondsToUnwind = 200;
    const int StackBytes = 16 << 20;

    readonly Lock gate = new();
    string? running;
    long calls;
    bool isAbandoned;

    /// <summary>The thread has not ended, though it was interrupted. It may keep a core busy for good.</summary>
    public bool HasLostThread { get; private set; }

    /// <returns>The call that blocks; null if the work has ended.</returns>
    public string? Watch(Action work)
    {
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(Work, StackBytes) { IsBackground = true, Name = "PiisDsl driver" };
        thread.Start();
        try
        {
            string? blocked = WaitFor(thread);
            if (blocked is null)
                failure?.Throw();
            return blocked;
        }
        finally
        {
            lock (gate)
                isAbandoned = true;
            thread.Interrupt();
            HasLostThread = !thread.Join(MillisecondsToUnwind);
        }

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

    /// <summary>Runs the driver's code. A thread that has been given up gets no further, so it touches nothing that others use.</summary>
    public T Call<T>(string name, Func<object, T> code, object driver)
    {
        lock (gate)
            (running, calls) = (name, calls + 1);
        var (result, thrown) = (default(T), default(Exception));
        try
        {
            using (Assertions.Enter())
                result = code(driver);
        }
        catch (Exception exception)
        {
            thrown = exception;
        }

        lock (gate)
        {
            running = null;
            if (isAbandoned)
                throw new OperationCanceledException();
        }

        return thrown is null ? result! : throw new DriverThrewException(name, thrown);
    }

    string? WaitFor(Thread thread)
    {
        var (watched, countdown) = (0L, new Countdown(patience));
        while (!thread.Join(WatchMilliseconds))
        {
            lock (gate)
            {
                if (running is null || calls != watched)
                {
                    (watched, countdown) = (calls, new Countdown(patience));
                    continue;
                }

                // The thread cannot leave the driver's code while the gate is held, so the job is free to use.
                job.Checkpoint();
                isAbandoned = countdown.HasRunOut();
                if (isAbandoned)
                    return running;
            }
        }

        return null;
    }
}

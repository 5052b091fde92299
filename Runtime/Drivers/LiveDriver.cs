using PiisDsl.Language;

namespace PiisDsl.Drivers;

/// <summary>One instance of a driver, with the tasks that it has returned.</summary>
internal sealed class LiveDriver(BoundDriver bound, Alphabet alphabet, Watchdog watchdog)
{
    readonly Started?[] waiting = new Started?[alphabet.Columns.Count];
    object? driver;
    Started? answering;
    bool answer = true;

    /// <summary>Makes the driver, or one call of it.</summary>
    public void Take(CallStep step)
    {
        (answer, answering) = (true, null);
        if (step.Call is not { } call)
        {
            watchdog.Call($"new {bound.Name}()", _ => driver = bound.Create(), bound);
            return;
        }

        object? result = watchdog.Call(call.Text, call.Invoke, driver!);
        if (!call.Method.ReturnsTask)
            answer = result is not false;
        else if (result is not Task task)
            throw new DriverThrewException(call.Text, new InvalidOperationException("It has returned null, and not a task."));
        else if (call.TaskColumn is { } column && step.MayBeAllowed == true)
            waiting[column] = new Started(call, task);
        else
            answering = new Started(call, task);
    }

    public Sight Look()
    {
        bool? answered = answering is null ? answer : answering.Result();
        var values = new long?[waiting.Length];
        for (int column = 0; column < values.Length; column++)
        {
            values[column] = alphabet.Columns[column] is ObservationColumn observation
                ? watchdog.Call(observation.Text, observation.Read, driver!)
                : (waiting[column] is { } started ? started.Result() : true) switch
                {
                    null => TaskColumn.Waits,
                    true => TaskColumn.Ended,
                    false => TaskColumn.ReturnedFalse,
                };
        }

        return new Sight(answered, new ValueList<long?>(values));
    }

    /// <summary>Sleeps, but no longer than until a task ends.</summary>
    public void Nap(int milliseconds)
    {
        Task[] pending = [.. waiting.Append(answering).OfType<Started>().Select(started => started.Task).Where(task => !task.IsCompleted)];
        if (pending.Length > 0)
            Task.WaitAny(pending, milliseconds);
        else
            Thread.Sleep(milliseconds);
    }

    public void DisposeOfDriver()
    {
        (object? old, driver) = (driver, null);
        if (old is IAsyncDisposable)
            watchdog.Call("DisposeAsync()", DisposeAndWait, old);
        else if (old is IDisposable)
            watchdog.Call("Dispose()", DisposeAndWait, old);
    }

    static bool DisposeAndWait(object driver)
    {
        if (driver is IAsyncDisposable later)
            later.DisposeAsync().AsTask().GetAwaiter().GetResult();
        else
            ((IDisposable)driver).Dispose();
        return true;
    }

    sealed record Started(DriverCall Call, Task Task)
    {
        /// <summary>Null until it has ended.</summary>
        public bool? Result()
        {
            if (!Task.IsCompleted)
                return null;
            try
            {
                Task.GetAwaiter().GetResult();
            }
            catch (Exception exception)
            {
                throw new DriverThrewException($"The task of {Call.Text}", exception);
            }

            return !Call.Method.Answers || ((Task<bool>)Task).Result;
        }
    }
}

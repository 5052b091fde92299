using PiisDsl.CompilerServices;

namespace PiisDsl;

// An [Async] action that is 'async Task' runs as one step from each of these awaits to the next.
public sealed partial class Step
{
    /// <summary>Ends a step of an async action. Others may move before the code after the await runs.</summary>
    /// <exception cref="InvalidOperationException">No verification or replay is running the action.</exception>
    public static StepAwaitable Next() => new(test: null);

    /// <summary>Ends a step of an async action, and blocks until a test is true. The test and what follows are one step.</summary>
    /// <param name="test">It must change nothing.</param>
    /// <exception cref="InvalidOperationException">No verification or replay is running the action.</exception>
    public static StepAwaitable When(Func<bool> test)
    {
        ArgumentNullException.ThrowIfNull(test);
        return new(test);
    }

    /// <summary>Ends a step of an async action. The next one is checked with every value.</summary>
    /// <typeparam name="T">A bool or an enum.</typeparam>
    /// <exception cref="InvalidOperationException">No verification or replay is running the action.</exception>
    public static StepAwaitable<T> Choose<T>()
        where T : struct => new();
}

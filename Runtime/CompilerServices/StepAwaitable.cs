using System.ComponentModel;
using System.Runtime.CompilerServices;
using PiisDsl.Execution;

namespace PiisDsl.CompilerServices;

/// <summary>For <c>await</c>. The end of a step.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StepAwaitable : INotifyCompletion
{
    readonly Coroutine method = Coroutine.Running;
    readonly Func<bool>? test;

    internal StepAwaitable(Func<bool>? test) => this.test = test;

    /// <summary>False: a step ends here even if the next one could follow at once.</summary>
    public bool IsCompleted { get; }

    /// <summary>Gives this object.</summary>
    public StepAwaitable GetAwaiter() => this;

    /// <summary>Keeps the rest of the method for the next step.</summary>
    public void OnCompleted(Action continuation) => method.Suspend(continuation, test is null ? null : _ => test());

    /// <summary>Begins the next step.</summary>
    public void GetResult() => GC.KeepAlive(method);
}

/// <summary>For <c>await</c>. The end of a step, after which the next one has a choice.</summary>
/// <typeparam name="T">What is chosen.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StepAwaitable<T> : INotifyCompletion
{
    readonly Coroutine method = Coroutine.Running;
    readonly Func<T, bool>? test;

    internal StepAwaitable(Func<T, bool>? test) => this.test = test;

    /// <inheritdoc cref="StepAwaitable.IsCompleted"/>
    public bool IsCompleted { get; }

    /// <inheritdoc cref="StepAwaitable.GetAwaiter"/>
    public StepAwaitable<T> GetAwaiter() => this;

    /// <inheritdoc cref="StepAwaitable.OnCompleted"/>
    public void OnCompleted(Action continuation) => method.Suspend(continuation, test is null ? null : choice => test(choice.As<T>()));

    /// <summary>Begins the next step, and gives its choice.</summary>
    public T GetResult() => method.Choice.As<T>();
}

using System;
using System.Runtime.CompilerServices;
using System.Threading.Tasks;

namespace PiisDsl.Samples.Primitives;

/// <summary>A model of <c>TaskCompletionSource&lt;T&gt;</c>. Those who await its task go on in steps of their own.</summary>
public class TaskCompletionSourceModel<T>
{
    public TaskCompletionSourceModel(TaskCreationOptions creationOptions = TaskCreationOptions.None)
    {
    }

    public TaskModel<T> Task { get; } = new();

    public bool TrySetResult(T result) => Task.TryEnd(TaskStatus.RanToCompletion, result);

    public bool TrySetCanceled(CancellationTokenModel? cancellationToken = null) => Task.TryEnd(TaskStatus.Canceled, default!);

    /// <summary>An exception is no state, so the task throws the one that <see cref="TaskModel{T}"/> names.</summary>
    public bool TrySetException(Exception exception) => Task.TryEnd(TaskStatus.Faulted, default!);

    public void SetResult(T result) => RequireFirst(TrySetResult(result));

    public void SetCanceled(CancellationTokenModel? cancellationToken = null) => RequireFirst(TrySetCanceled(cancellationToken));

    public void SetException(Exception exception) => RequireFirst(TrySetException(exception));

    static void RequireFirst(bool isFirst)
    {
        if (!isFirst)
            throw new InvalidOperationException("The task has already completed.");
    }
}

/// <summary>A model of <c>TaskCompletionSource</c>.</summary>
public sealed class TaskCompletionSourceModel(TaskCreationOptions creationOptions = TaskCreationOptions.None)
    : TaskCompletionSourceModel<bool>(creationOptions)
{
    public bool TrySetResult() => TrySetResult(true);

    public void SetResult() => SetResult(true);
}

/// <summary>The task of a <see cref="TaskCompletionSourceModel{T}"/>.</summary>
public sealed class TaskModel<T>
{
    T result = default!;

    enum Ending
    {
        Completed,
        Cancelled,
        TimedOut,
    }

    public TaskStatus Status { get; private set; } = TaskStatus.WaitingForActivation;

    public bool IsCompleted => Status != TaskStatus.WaitingForActivation;

    public bool IsCompletedSuccessfully => Status == TaskStatus.RanToCompletion;

    public bool IsCanceled => Status == TaskStatus.Canceled;

    public bool IsFaulted => Status == TaskStatus.Faulted;

    public TaskAwaiter<T> GetAwaiter() => WaitAsync().GetAwaiter();

    public Task<T> WaitAsync(CancellationTokenModel? cancellationToken = null) => EndAsync(mayTimeOut: false, cancellationToken);

    public Task<T> WaitAsync(TimeSpan timeout, CancellationTokenModel? cancellationToken = null) =>
        EndAsync(mayTimeOut: true, cancellationToken);

    internal bool TryEnd(TaskStatus status, T value)
    {
        if (IsCompleted)
            return false;
        (Status, result) = (status, value);
        return true;
    }

    async Task<T> EndAsync(bool mayTimeOut, CancellationTokenModel? cancellationToken)
    {
        // A wait may end just before the task completes, and its caller may go on just after.
        bool mayGiveUp = !IsCompleted;
        var ending = await Step.Choose<Ending>(way => way switch
        {
            Ending.Cancelled => mayGiveUp && cancellationToken?.IsCancellationRequested == true,
            Ending.TimedOut => mayGiveUp && mayTimeOut,
            _ => IsCompleted,
        });
        return (ending, Status) switch
        {
            (Ending.TimedOut, _) => throw new TimeoutException(),
            (Ending.Completed, TaskStatus.RanToCompletion) => result,
            (Ending.Completed, TaskStatus.Faulted) => throw new InvalidOperationException("The task has failed."),
            _ => throw new TaskCanceledException(),
        };
    }
}

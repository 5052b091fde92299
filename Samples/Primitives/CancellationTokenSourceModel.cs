using System;
using System.Threading.Tasks;

namespace PiisDsl.Samples.Primitives;

/// <summary>
/// A model of <c>CancellationTokenSource</c>. It has no clock and no callbacks: for <c>CancelAfter</c> write an action that calls
/// <see cref="Cancel"/>, and for <c>Register</c> one whose guard is the token.
/// </summary>
public sealed class CancellationTokenSourceModel : IDisposable
{
    readonly CancellationTokenModel token = new();
    bool isDisposed;

    public bool IsCancellationRequested => token.IsCancellationRequested;

    public CancellationTokenModel Token
    {
        get
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            return token;
        }
    }

    public void Cancel()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        token.IsCancellationRequested = true;
    }

    public Task CancelAsync()
    {
        Cancel();
        return Task.CompletedTask;
    }

    public bool TryReset()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        return !IsCancellationRequested;
    }

    public void Dispose() => isDisposed = true;
}

/// <summary>A model of <c>CancellationToken</c>. Pass it on, but do not store it. Null stands for <c>default</c>.</summary>
public sealed class CancellationTokenModel
{
    public static CancellationTokenModel None => new();

    public bool IsCancellationRequested { get; internal set; }

    public void ThrowIfCancellationRequested()
    {
        if (IsCancellationRequested)
            throw new OperationCanceledException();
    }
}

using System;
using System.Threading;
using System.Threading.Tasks;

namespace PiisDsl.Samples.Primitives;

/// <summary>A model of <c>SemaphoreSlim</c>. Waiters enter in any order, and a timeout may pass at any time.</summary>
public sealed class SemaphoreSlimModel(int initialCount, int? maxCount = null) : IDisposable
{
    bool isDisposed;

    public int CurrentCount { get; private set; } = initialCount;

    public async Task WaitAsync(CancellationTokenModel? cancellationToken = null) => await EnterAsync(mayTimeOut: false, cancellationToken);

    public Task<bool> WaitAsync(TimeSpan timeout, CancellationTokenModel? cancellationToken = null) =>
        EnterAsync(mayTimeOut: true, cancellationToken);

    public async Task<bool> WaitAsync(int millisecondsTimeout, CancellationTokenModel? cancellationToken = null) => millisecondsTimeout == 0
        ? Wait(0, cancellationToken)
        : await EnterAsync(mayTimeOut: millisecondsTimeout != Timeout.Infinite, cancellationToken);

    /// <summary>Only an await can block in a model, so the timeout must be 0.</summary>
    public bool Wait(int millisecondsTimeout, CancellationTokenModel? cancellationToken = null)
    {
        if (millisecondsTimeout != 0)
            throw new NotSupportedException("Await WaitAsync instead.");
        ObjectDisposedException.ThrowIf(isDisposed, this);
        cancellationToken?.ThrowIfCancellationRequested();
        return TryEnter();
    }

    public int Release(int releaseCount = 1)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (releaseCount < 1)
            throw new ArgumentOutOfRangeException(nameof(releaseCount), "Release at least once.");
        if (CurrentCount + releaseCount > maxCount)
            throw new SemaphoreFullException();
        CurrentCount += releaseCount;
        return CurrentCount - releaseCount;
    }

    public void Dispose() => isDisposed = true;

    async Task<bool> EnterAsync(bool mayTimeOut, CancellationTokenModel? cancellationToken)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        cancellationToken?.ThrowIfCancellationRequested();

        // If it is released and cancelled at about the same time, either may win.
        bool isCancelled = await Step.Choose<bool>(cancelled =>
            cancelled ? cancellationToken?.IsCancellationRequested == true : CurrentCount > 0 || mayTimeOut);
        return isCancelled ? throw new OperationCanceledException() : TryEnter();
    }

    bool TryEnter()
    {
        if (CurrentCount == 0)
            return false;
        CurrentCount--;
        return true;
    }
}

using System;
using System.Collections.Generic;
using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;
using System.Threading.Tasks;

namespace PiisDsl.Samples.Primitives;

/// <summary>A model of <c>Channel</c>.</summary>
public static class ChannelModel
{
    public static ChannelModel<T> CreateUnbounded<T>() => new(capacity: null);

    public static ChannelModel<T> CreateBounded<T>(int capacity) => new(capacity);
}

/// <summary>A model of <c>Channel&lt;T&gt;</c>, which is its own reader and writer. Those who wait go on in any order.</summary>
public sealed class ChannelModel<T>(int? capacity)
{
    readonly Queue<T> items = new();
    bool isClosed;

    public ChannelModel<T> Reader => this;

    public ChannelModel<T> Writer => this;

    public int Count => items.Count;

    bool IsFull => items.Count == capacity;

    public bool TryRead([MaybeNullWhen(false)] out T item) => items.TryDequeue(out item);

    public bool TryPeek([MaybeNullWhen(false)] out T item) => items.TryPeek(out item);

    public bool TryWrite(T item)
    {
        if (isClosed || IsFull)
            return false;
        items.Enqueue(item);
        return true;
    }

    public bool TryComplete() => !isClosed && (isClosed = true);

    public void Complete()
    {
        if (!TryComplete())
            throw new ChannelClosedException();
    }

    public async ValueTask<bool> WaitToReadAsync(CancellationTokenModel? cancellationToken = null)
    {
        await WaitAsync(() => items.Count > 0, cancellationToken);
        return items.Count > 0;
    }

    public async ValueTask<bool> WaitToWriteAsync(CancellationTokenModel? cancellationToken = null)
    {
        await WaitAsync(() => !IsFull, cancellationToken);
        return !isClosed;
    }

    public async ValueTask<T> ReadAsync(CancellationTokenModel? cancellationToken = null) =>
        await WaitToReadAsync(cancellationToken) ? items.Dequeue() : throw new ChannelClosedException();

    public async ValueTask WriteAsync(T item, CancellationTokenModel? cancellationToken = null)
    {
        if (!await WaitToWriteAsync(cancellationToken))
            throw new ChannelClosedException();
        items.Enqueue(item);
    }

    async Task WaitAsync(Func<bool> isReady, CancellationTokenModel? cancellationToken)
    {
        cancellationToken?.ThrowIfCancellationRequested();

        // If it becomes ready and is cancelled at about the same time, either may win.
        if (await Step.Choose<bool>(cancelled => cancelled ? cancellationToken?.IsCancellationRequested == true : isReady() || isClosed))
            throw new OperationCanceledException();
    }
}

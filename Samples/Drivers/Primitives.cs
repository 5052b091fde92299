using System.Threading.Channels;
using PiisDsl.Samples.Primitives;

// The models of .NET's primitives, held against the real types. Each action makes the same call on both sides.
namespace PiisDsl.Samples.Drivers;

public enum Ending { False, True, Cancelled, Disposed, Closed, Failed }

/// <summary>An agent that waits for one thing at a time, with a token of its own, and remembers how that ended.</summary>
public abstract class Awaiter
{
    protected CancellationTokenSourceModel Source { get; } = new();

    public Ending Latest { get; private set; }

    public bool IsIdle { get; private set; } = true;

    protected async Task Await(Func<Task<bool>> wait)
    {
        IsIdle = false;
        try
        {
            Latest = await wait() ? Ending.True : Ending.False;
        }
        catch (OperationCanceledException)
        {
            Latest = Ending.Cancelled;
        }
        catch (ObjectDisposedException)
        {
            Latest = Ending.Disposed;
        }
        catch (ChannelClosedException)
        {
            Latest = Ending.Closed;
        }
        catch (InvalidOperationException)
        {
            Latest = Ending.Failed;
        }

        IsIdle = true;
    }

    [Async(Optional = true)]
    public void Cancel() => Source.Cancel();
}

public abstract class AwaiterDriver
{
    protected const int Agents = 2;

    readonly CancellationTokenSource[] sources = [new(), new()];
    readonly Ending[] latest = new Ending[Agents];

    public Ending Latest(int agent) => latest[agent];

    public void Cancel(int agent) => sources[agent].Cancel();

    protected async Task Await(int agent, Func<CancellationToken, Task<bool>> wait)
    {
        try
        {
            latest[agent] = await wait(sources[agent].Token) ? Ending.True : Ending.False;
        }
        catch (Exception exception)
        {
            latest[agent] = exception switch
            {
                OperationCanceledException => Ending.Cancelled,
                ObjectDisposedException => Ending.Disposed,
                ChannelClosedException => Ending.Closed,
                InvalidOperationException => Ending.Failed,
                _ => throw new InvalidOperationException("The model has no such ending.", exception),
            };
        }
    }
}

[Environment]
public partial class SemaphoreBench
{
    public SemaphoreSlimModel Semaphore { get; } = new(initialCount: 1, maxCount: 2);

    bool isOpen = true;

    public int CurrentCount => Semaphore.CurrentCount;

    [Async(When = nameof(isOpen), Optional = true)]
    bool TryWait() => Semaphore.Wait(0);

    [Async(When = nameof(isOpen), Optional = true)]
    bool TryRelease([Between(1, 2)] int count)
    {
        try
        {
            Semaphore.Release(count);
            return true;
        }
        catch (SemaphoreFullException)
        {
            return false;
        }
    }

    // Here the two would differ: the real one forgets its waiters, and not even a token ends the first one's wait.
    [Async(When = nameof(NobodyWaits), Optional = true)]
    void Close(Others<SemaphoreUser> users)
    {
        Semaphore.Dispose();
        isOpen = false;
    }

    static bool NobodyWaits(Others<SemaphoreUser> users) => users.All(user => user.IsIdle);
}

[Template]
public partial class SemaphoreUser : Awaiter
{
    [Async(When = nameof(IsIdle), Optional = true)]
    async Task Wait(SemaphoreBench bench, bool isPatient) =>
        await Await(() => bench.Semaphore.WaitAsync(isPatient ? Timeout.Infinite : 0, Source.Token));
}

[Driver(typeof(SemaphoreUser), Agents = Agents)]
public sealed class SemaphoreModelDriver : AwaiterDriver, IDisposable
{
    readonly SemaphoreSlim semaphore = new(initialCount: 1, maxCount: 2);
    bool isOpen = true;

    public int CurrentCount => semaphore.CurrentCount;

    public Task Wait(int agent, bool isPatient) => Await(agent, token => semaphore.WaitAsync(isPatient ? Timeout.Infinite : 0, token));

    public bool TryWait() => isOpen && semaphore.Wait(0);

    public bool TryRelease(int count)
    {
        try
        {
            return isOpen && semaphore.Release(count) >= 0;
        }
        catch (SemaphoreFullException)
        {
            return false;
        }
    }

    public void Close()
    {
        semaphore.Dispose();
        isOpen = false;
    }

    public void Dispose() => semaphore.Dispose();
}

[Environment]
public partial class PromiseBench
{
    public TaskCompletionSourceModel<bool> Promise { get; } = new();

    public TaskStatus Status => Promise.Task.Status;

    [Async(Optional = true)]
    bool TrySetResult(bool result) => Promise.TrySetResult(result);

    [Async(Optional = true)]
    bool TrySetCanceled() => Promise.TrySetCanceled();

    [Async(Optional = true)]
    bool TrySetException() => Promise.TrySetException(new InvalidOperationException());
}

[Template]
public partial class PromiseUser : Awaiter
{
    [Async(When = nameof(IsIdle), Optional = true)]
    async Task Wait(PromiseBench bench) => await Await(() => bench.Promise.Task.WaitAsync(Source.Token));
}

[Driver(typeof(PromiseUser), Agents = Agents)]
public class TaskCompletionSourceModelDriver : AwaiterDriver
{
    readonly TaskCompletionSource<bool> promise = new();

    public TaskStatus Status => promise.Task.Status;

    public Task Wait(int agent) => Await(agent, promise.Task.WaitAsync);

    public bool TrySetResult(bool result) => promise.TrySetResult(result);

    public bool TrySetCanceled() => promise.TrySetCanceled();

    public bool TrySetException() => promise.TrySetException(new InvalidOperationException());
}

[Environment]
public partial class ChannelBench
{
    public ChannelModel<bool> Channel { get; } = ChannelModel.CreateBounded<bool>(1);

    public int Count => Channel.Reader.Count;

    public bool? Head => Channel.Reader.TryPeek(out bool item) ? item : null;

    [Async(Optional = true)]
    bool TryWrite(bool item) => Channel.Writer.TryWrite(item);

    [Async(Optional = true)]
    bool TryRead() => Channel.Reader.TryRead(out _);

    [Async(Optional = true)]
    bool TryComplete() => Channel.Writer.TryComplete();
}

[Template]
public partial class ChannelUser : Awaiter
{
    [Async(When = nameof(IsIdle), Optional = true)]
    async Task Read(ChannelBench bench) => await Await(async () => await bench.Channel.Reader.ReadAsync(Source.Token));

    [Async(When = nameof(IsIdle), Optional = true)]
    async Task WaitToRead(ChannelBench bench) => await Await(async () => await bench.Channel.Reader.WaitToReadAsync(Source.Token));

    [Async(When = nameof(IsIdle), Optional = true)]
    async Task WaitToWrite(ChannelBench bench) => await Await(async () => await bench.Channel.Writer.WaitToWriteAsync(Source.Token));

    [Async(When = nameof(IsIdle), Optional = true)]
    async Task Write(ChannelBench bench) => await Await(async () =>
    {
        await bench.Channel.Writer.WriteAsync(true, Source.Token);
        return true;
    });
}

[Driver(typeof(ChannelUser), Agents = Agents)]
public class ChannelModelDriver : AwaiterDriver
{
    readonly Channel<bool> channel = Channel.CreateBounded<bool>(1);

    public int Count => channel.Reader.Count;

    public bool? Head => channel.Reader.TryPeek(out bool item) ? item : null;

    public bool TryWrite(bool item) => channel.Writer.TryWrite(item);

    public bool TryRead() => channel.Reader.TryRead(out _);

    public bool TryComplete() => channel.Writer.TryComplete();

    public Task Read(int agent) => Await(agent, token => channel.Reader.ReadAsync(token).AsTask());

    public Task WaitToRead(int agent) => Await(agent, token => channel.Reader.WaitToReadAsync(token).AsTask());

    public Task WaitToWrite(int agent) => Await(agent, token => channel.Writer.WaitToWriteAsync(token).AsTask());

    public Task Write(int agent) => Await(agent, async token =>
    {
        await channel.Writer.WriteAsync(true, token);
        return true;
    });
}

[Template(Instances = 1)]
public partial class Canceller
{
    readonly CancellationTokenSourceModel source = new();

    public bool IsCancellationRequested => source.IsCancellationRequested;

    public Ending Latest { get; private set; }

    [Async(Optional = true)]
    void Close() => source.Dispose();

    [Async(Optional = true)]
    void Use(SourceCall call)
    {
        try
        {
            if (call == SourceCall.Cancel)
                source.Cancel();
            if (call == SourceCall.Throw)
                source.Token.ThrowIfCancellationRequested();
            Latest = call != SourceCall.TryReset || source.TryReset() ? Ending.True : Ending.False;
        }
        catch (OperationCanceledException)
        {
            Latest = Ending.Cancelled;
        }
        catch (ObjectDisposedException)
        {
            Latest = Ending.Disposed;
        }
    }
}

public enum SourceCall { Cancel, Throw, TryReset }

[Driver(typeof(Canceller))]
public sealed class CancellationTokenSourceModelDriver : IDisposable
{
    readonly CancellationTokenSource source = new();
    Ending latest;

    public bool IsCancellationRequested(int agent) => source.IsCancellationRequested;

    public Ending Latest(int agent) => latest;

    public void Close(int agent) => source.Dispose();

    public void Use(int agent, SourceCall call)
    {
        try
        {
            if (call == SourceCall.Cancel)
                source.Cancel();
            if (call == SourceCall.Throw)
                source.Token.ThrowIfCancellationRequested();
            latest = call != SourceCall.TryReset || source.TryReset() ? Ending.True : Ending.False;
        }
        catch (Exception exception) when (exception is OperationCanceledException or ObjectDisposedException)
        {
            latest = exception is ObjectDisposedException ? Ending.Disposed : Ending.Cancelled;
        }
    }

    public void Dispose() => source.Dispose();
}

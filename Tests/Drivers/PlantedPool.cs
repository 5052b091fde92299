namespace PiisDsl.Tests.Drivers;

public enum PoolMistake
{
    None,
    OpensOneTooMany,
    OpensThoughOneIsIdle,
    LendsWithoutRemoving,
    ReturnIgnoresWaiters,
    HandsOverAndKeeps,
    KeepsWhatIsBroken,
    BrokenStaysCounted,
    BrokenWakesNobody,
    HandsOverToTheCancelled,
    ClearForgetsTheCount,
}

/// <summary>A pool of two connections, which it opens on demand and hands over to those who wait.</summary>
internal sealed class ConnectionPool(PoolMistake mistake)
{
    const int Size = 2;

    readonly Stack<object> idle = [];
    readonly Queue<TaskCompletionSource<object>> waiters = [];
    int open;

    public int Idle => idle.Count;

    public async ValueTask<object> RentAsync(CancellationToken cancellation)
    {
        var waiter = new TaskCompletionSource<object>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (idle)
        {
            if (idle.Count > 0 && (mistake != PoolMistake.OpensThoughOneIsIdle || open == Size))
                return mistake == PoolMistake.LendsWithoutRemoving ? idle.Peek() : idle.Pop();
            if (open < (mistake == PoolMistake.OpensOneTooMany ? Size + 1 : Size))
                return Open();
            waiters.Enqueue(waiter);
        }

        using (cancellation.Register(() => waiter.TrySetCanceled()))
            return await waiter.Task.ConfigureAwait(false);
    }

    public void Return(object connection, bool isBroken)
    {
        lock (idle)
        {
            if (isBroken && mistake != PoolMistake.KeepsWhatIsBroken)
            {
                bool isReplaced = mistake != PoolMistake.BrokenWakesNobody && HandOver(new object());
                open -= isReplaced || mistake == PoolMistake.BrokenStaysCounted ? 0 : 1;
            }
            else if (mistake == PoolMistake.ReturnIgnoresWaiters || !HandOver(connection) || mistake == PoolMistake.HandsOverAndKeeps)
            {
                idle.Push(connection);
            }
        }
    }

    public void Clear()
    {
        lock (idle)
        {
            open -= mistake == PoolMistake.ClearForgetsTheCount ? 0 : idle.Count;
            idle.Clear();
        }
    }

    object Open()
    {
        open++;
        return new object();
    }

    bool HandOver(object connection)
    {
        while (waiters.TryDequeue(out var waiter))
        {
            if (waiter.TrySetResult(connection) || mistake == PoolMistake.HandsOverToTheCancelled)
                return true;
        }

        return false;
    }
}

[Environment]
public partial class Stock
{
    [Between(0, 2)] public int Idle;
    [Between(0, 2)] public int Lent;

    [Async(Optional = true)]
    void Clear() => Idle = 0;
}

/// <summary>The model of that pool. It does not say which waiter is served.</summary>
[Template]
public partial class Renter
{
    bool waits;

    public bool Has { get; private set; }

    bool HasNone => !Has;

    [Async(When = nameof(HasNone), Optional = true)]
    async Task Rent(Stock stock)
    {
        waits = true;
        await Step.When(() => stock.Lent < 2 || !waits);
        if (!waits)
            return;
        (waits, Has) = (false, true);
        stock.Idle = Math.Max(stock.Idle - 1, 0);
        stock.Lent++;
    }

    [Async(When = nameof(waits), Optional = true)]
    void Cancel() => waits = false;

    [Async(When = nameof(Has))]
    void Return(Stock stock, bool isBroken)
    {
        Has = false;
        stock.Lent--;
        stock.Idle += isBroken ? 0 : 1;
    }
}

[Driver(typeof(Renter), Agents = 4)]
public class PoolDriver
{
    readonly ConnectionPool pool = new(Mistake.Value);
    readonly CancellationTokenSource[] cancellations = new CancellationTokenSource[4];
    readonly object?[] connections = new object[4];

    internal static AsyncLocal<PoolMistake> Mistake { get; } = new();

    public int Idle => pool.Idle;

    public bool Has(int renter) => connections[renter] is not null;

    public async ValueTask Rent(int renter)
    {
        cancellations[renter] = new();
        try
        {
            connections[renter] = await pool.RentAsync(cancellations[renter].Token).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // The renter goes without.
        }
    }

    public void Cancel(int renter) => cancellations[renter].Cancel();

    public void Return(int renter, bool isBroken)
    {
        (object connection, connections[renter]) = (connections[renter], null);
        pool.Return(connection, isBroken);
    }

    public void Clear() => pool.Clear();
}

namespace PiisDsl.Tests.Drivers;

public enum LockMistake
{
    None,
    ReleaseWakesNobody,
    ServesTheLatest,
    HandOverFreesTheLock,
    WakesEverybody,
    CancelledWaiterIsServed,
    CancelRemovesTheFirst,
    CancelReleases,
    TryForgetsToTake,
    TryJoinsTheQueue,
    ThirdWaiterIsDropped,
}

/// <summary>A fair async lock with cancellation, as a library would have it.</summary>
internal sealed class AsyncLock(LockMistake mistake)
{
    readonly LinkedList<TaskCompletionSource> waiters = [];

    public bool IsTaken { get; private set; }

    public bool TryEnter()
    {
        lock (waiters)
        {
            if (IsTaken && mistake == LockMistake.TryJoinsTheQueue)
                waiters.AddLast(new TaskCompletionSource());
            if (IsTaken)
                return false;
            IsTaken = mistake != LockMistake.TryForgetsToTake;
            return true;
        }
    }

    public async Task EnterAsync(CancellationToken cancellation)
    {
        var waiter = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (waiters)
        {
            if (!IsTaken)
            {
                IsTaken = true;
                return;
            }

            if (mistake == LockMistake.ServesTheLatest)
                waiters.AddFirst(waiter);
            else if (mistake != LockMistake.ThirdWaiterIsDropped || waiters.Count < 2)
                waiters.AddLast(waiter);
        }

        using (cancellation.Register(() => GiveUp(waiter)))
            await waiter.Task.ConfigureAwait(false);
    }

    public void Exit()
    {
        lock (waiters)
        {
            IsTaken = waiters.Count > 0 && mistake is not (LockMistake.ReleaseWakesNobody or LockMistake.HandOverFreesTheLock);
            int woken = mistake switch { LockMistake.ReleaseWakesNobody => 0, LockMistake.WakesEverybody => waiters.Count, _ => 1 };
            for (; woken > 0 && waiters.First is { } first; woken--)
            {
                waiters.RemoveFirst();
                first.Value.TrySetResult();
            }
        }
    }

    void GiveUp(TaskCompletionSource waiter)
    {
        lock (waiters)
        {
            if (mistake == LockMistake.CancelRemovesTheFirst)
                waiters.RemoveFirst();
            else if (mistake != LockMistake.CancelledWaiterIsServed)
                waiters.Remove(waiter);
            waiter.TrySetCanceled();
            if (mistake == LockMistake.CancelReleases)
                Exit();
        }
    }
}

[Environment]
public partial class Turnstile
{
    public bool IsTaken;
}

/// <summary>The model of that lock. A waiter's rank is the number of those before it.</summary>
[Template]
public partial class Locker
{
    [Between(0, 3)] int? rank;

    public bool Holds { get; private set; }

    bool IsWaiting => rank is not null;

    bool IsIdle => !Holds && !IsWaiting;

    [Async(When = nameof(IsIdle), Optional = true)]
    bool TryEnter(Turnstile turnstile) => !turnstile.IsTaken && (Holds = turnstile.IsTaken = true);

    [Async(When = nameof(IsIdle), Optional = true)]
    async Task Enter(Turnstile turnstile, Others<Locker> others)
    {
        if (TryEnter(turnstile))
            return;
        rank = others.Count(other => other.IsWaiting);
        await Step.When(() => !IsWaiting);
    }

    [Async(When = nameof(IsWaiting), Optional = true)]
    void Cancel(Others<Locker> others)
    {
        int place = rank.GetValueOrDefault();
        rank = null;
        others.ForEach(other => other.MoveUp(place));
    }

    [Async(When = nameof(Holds))]
    void Exit(Turnstile turnstile, Others<Locker> others)
    {
        Holds = false;
        turnstile.IsTaken = others.Any(other => other.IsWaiting);
        others.ForEach(other => other.Serve());
    }

    void MoveUp(int place) => rank = rank > place ? rank - 1 : rank;

    void Serve() => (Holds, rank) = (rank == 0, rank > 0 ? rank - 1 : null);
}

/// <summary>It does not look into the lock, so a mistake must show in what its callers see.</summary>
[Driver(typeof(Locker), Agents = 4)]
public class LockDriver
{
    readonly AsyncLock real = new(Mistake.Value);
    readonly CancellationTokenSource[] cancellations = new CancellationTokenSource[4];
    readonly bool[] holding = new bool[4];

    internal static AsyncLocal<LockMistake> Mistake { get; } = new();

    public bool Holds(int locker) => holding[locker];

    public bool TryEnter(int locker) => real.TryEnter() && (holding[locker] = true);

    public async Task Enter(int locker)
    {
        cancellations[locker] = new();
        var entering = real.EnterAsync(cancellations[locker].Token);
        await entering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        holding[locker] = entering.IsCompletedSuccessfully;
    }

    public void Cancel(int locker) => cancellations[locker].Cancel();

    public void Exit(int locker)
    {
        holding[locker] = false;
        real.Exit();
    }
}

namespace PiisDsl.Samples;

/// <summary>A pool of two connections. One that comes back goes straight to a waiter, if there is any.</summary>
[Environment]
public partial class Pool
{
    [Between(0, 2)] public int Idle { get; set; } = 2;
}

/// <summary>Rents a connection, and gives up if it has to wait too long.</summary>
[Template]
[Spec("AtMostTwo", "forall a, b, c: AG !(a.hasConnection && b.hasConnection && c.hasConnection)")]
[Spec("NobodyWaitsInVain", "forall i: AG (i.isWaiting -> Pool.Idle == 0)")]
[Spec("LosesNoConnection", "forall i: AG (i.hasConnection -> AF !i.hasConnection)", Fair = true)]
public partial class PoolClient
{
    bool isWaiting, hasConnection;

    protected virtual bool LooksAgainAfterTimeout => true;

    [Async(Optional = true)]
    public async Task QueryAsync(Pool pool, Others<PoolClient> others)
    {
        try
        {
            await RentAsync(pool);
        }
        catch (TimeoutException)
        {
            return;
        }

        var next = await Step.Choose<PoolClient?>(waiter => waiter?.isWaiting ?? others.All(other => !other.isWaiting));
        hasConnection = false;
        if (next is null)
            pool.Idle++;
        else
            (next.isWaiting, next.hasConnection) = (false, true);
    }

    async Task RentAsync(Pool pool)
    {
        if (pool.Idle > 0)
        {
            pool.Idle--;
            hasConnection = true;
            return;
        }

        isWaiting = true;
        bool hasTimedOut = await Step.Choose<bool>(timesOut => timesOut != hasConnection);
        if (!hasTimedOut)
            return;

        // The timer has fired, but the client is among the waiters until it takes itself out.
        await Step.Next();
        isWaiting = false;
        if (!(hasConnection && LooksAgainAfterTimeout))
            throw new TimeoutException();
    }
}

/// <summary>The bug: it trusts its timer, although a connection may have been handed to it since. That one is lost.</summary>
[Template]
[Spec("LosesNoConnection", "forall i: AG (i.hasConnection -> AF !i.hasConnection)", Fair = true, Expect = Outcome.Fails)]
public partial class HastyPoolClient : PoolClient
{
    protected override bool LooksAgainAfterTimeout => false;
}

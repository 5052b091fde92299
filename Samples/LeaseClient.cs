namespace PiisDsl.Samples;

/// <summary>Hands out one lease, in the order of the requests. A return may be on its way for any time.</summary>
[Environment]
public partial class LeaseServer
{
    public Queue<LeaseClient> Requests { get; } = new();
    public HashSet<LeaseClient> Returns { get; } = [];
    public LeaseClient? Holder { get; private set; }

    bool MayGrant => Holder is null && Requests.Count > 0;

    [Async(When = nameof(MayGrant))]
    void Grant()
    {
        Holder = Requests.Dequeue();
        Holder.HearGrant();
    }

    [Async]
    bool TakeBack(LeaseClient sender)
    {
        if (!Returns.Remove(sender))
            return false;

        Holder = null;
        return true;
    }
}

/// <summary>A client that asks for the lease, and later returns it, by messages.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Holds && j.Holds)")]
[Spec("ServerKnowsTheHolder", "forall i: AG (i.Holds -> env.Holder == i)")]
[Spec("FewWait", "AG env.Requests.Count < 3", Expect = Outcome.Fails)]
public partial class LeaseClient
{
    bool waits;

    public bool Holds { get; private set; }

    bool MayAsk => !waits && !Holds;

    public void HearGrant() => (waits, Holds) = (false, true);

    [Async(When = nameof(MayAsk), Optional = true)]
    void Ask(LeaseServer server)
    {
        server.Requests.Enqueue(this);
        waits = true;
    }

    [Async(When = nameof(Holds))]
    void GiveBack(LeaseServer server)
    {
        server.Returns.Add(this);
        Holds = false;
    }
}

/// <summary>The bug: a client repeats its return to be safe, and the server does not check who sent it.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Holds && j.Holds)", Expect = Outcome.Fails)]
public partial class RetryingLeaseClient : LeaseClient
{
    [Async(Optional = true)]
    bool GiveBackAgain(LeaseServer server) => !Holds && server.Returns.Add(this);
}

namespace PiisDsl.Samples;

public readonly record struct LeaseMessage(LeaseClient Sender, bool IsReturn);

/// <summary>Hands out one lease. It reads its messages in order, and turns down a request while the lease is out.</summary>
[Environment]
public partial class LeaseServer
{
    public const int Room = 2;

    [Capacity(Room)] public Queue<LeaseMessage> Inbox { get; } = new();
    public LeaseClient? Holder { get; private set; }

    bool HasMail => Inbox.Count > 0;

    [Async(When = nameof(HasMail))]
    void Read()
    {
        var (sender, isReturn) = Inbox.Dequeue();
        if (isReturn)
        {
            Holder = null;
            return;
        }

        Holder ??= sender;
        sender.Hear(isGranted: Holder == sender);
    }
}

/// <summary>A client that asks for the lease, and later returns it, by messages to a bounded queue.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Holds && j.Holds)")]
[Spec("ServerKnowsTheHolder", "forall i: AG (i.Holds -> env.Holder == i)")]
[Spec("AlwaysHasRoom", "AG env.Inbox.Count < Room", Expect = Outcome.Fails)]
public partial class LeaseClient
{
    bool waits;

    public bool Holds { get; protected set; }

    bool MayAsk => !waits && !Holds;

    public void Hear(bool isGranted) => (waits, Holds) = (false, isGranted);

    [Async(When = nameof(MayAsk), Optional = true)]
    bool Ask(LeaseServer server)
    {
        if (!TrySend(server, isReturn: false))
            return false;

        waits = true;
        return true;
    }

    [Async(When = nameof(Holds))]
    bool GiveBack(LeaseServer server)
    {
        if (!TrySend(server, isReturn: true))
            return false;

        Holds = false;
        return true;
    }

    protected bool TrySend(LeaseServer server, bool isReturn)
    {
        if (server.Inbox.Count == LeaseServer.Room)
            return false;

        server.Inbox.Enqueue(new LeaseMessage(this, isReturn));
        return true;
    }
}

/// <summary>The bug: a client repeats its return to be safe, and the server does not check who sent it.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Holds && j.Holds)", Expect = Outcome.Fails)]
public partial class RetryingLeaseClient : LeaseClient
{
    [Async(Optional = true)]
    bool GiveBackAgain(LeaseServer server) => !Holds && TrySend(server, isReturn: true);
}

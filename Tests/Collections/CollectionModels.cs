namespace PiisDsl.Tests.Collections.Models;

[Environment]
public partial class Gate
{
    public readonly Queue<Waiter> Line = new();
    public readonly Waiter?[] Seats = new Waiter?[2];
    [Visible] public readonly HashSet<Waiter> Inside = [];
    public Waiter? Owner;
}

/// <summary>An async method that waits in a queue without a capacity.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.holds && j.holds)")]
[Spec("HeadWaitsForAnOwner", "forall i: AG (env.Line[0] == i -> env.Owner != null && !i.holds)")]
[Spec("SeatIsTheHolders", "forall i: AG (env.Seats[0] == i -> i.holds)")]
[Spec("HolderKnowsItIsAlone", "forall i, j: AG (i.holds -> K(i, !env.Inside.Contains(j)))")]
[Spec("IsServed", "forall i: AG (env.Line.Contains(i) -> AF i.holds)", Fair = true, Agents = 3)]
[Spec("LineIsShort", "AG env.Line.Count < 2", Expect = Outcome.Fails)]
public partial class Waiter
{
    bool holds;

    [Async(Optional = true)]
    async Task Pass(Gate gate)
    {
        if ((gate.Owner ??= this) != this)
        {
            gate.Line.Enqueue(this);
            await Step.When(() => gate.Owner == this);
        }

        (holds, gate.Seats[0]) = (gate.Inside.Add(this), this);
        await Step.Next();
        (holds, gate.Seats[0]) = (!gate.Inside.Remove(this), null);
        gate.Owner = gate.Line.TryDequeue(out var next) ? next : null;
    }
}

public enum Signal
{
    Open,
    Close,
}

/// <summary>A channel for each pair of agents, which keeps its order.</summary>
[Template]
[Spec("OpensFirst", "forall i: AG !i.isConfused")]
public partial class Peer
{
    readonly Dictionary<Peer, Queue<Signal>> inbox = [];
    readonly Dictionary<Peer, Signal> sent = [];
    readonly HashSet<Peer> open = [];
    bool isConfused;

    [Async]
    bool Send(Peer to, Signal signal)
    {
        if (sent.TryGetValue(to, out var last) ? signal <= last : signal != Signal.Open)
            return false;

        sent[to] = signal;
        to.inbox.TryAdd(this, new());
        to.inbox[this].Enqueue(signal);
        return true;
    }

    [Async]
    bool Receive(Peer from)
    {
        if (!inbox.TryGetValue(from, out var signals) || !signals.TryDequeue(out var signal))
            return false;

        isConfused |= !(signal == Signal.Open ? open.Add(from) : open.Remove(from));
        return true;
    }
}

/// <summary>Even one agent has infinitely many states.</summary>
[Template]
[Spec("HasOnlyWhatWasPut", "forall i: AG (i.items.Contains(true) -> i.hasPut)")]
[Spec("HasOnlyWhatWasPutWithTwo", "forall i: AG (i.items.Contains(true) -> i.hasPut)", Agents = 2)]
[Spec("StaysShort", "forall i: AG i.items.Count < 20", Expect = Outcome.Fails)]
public partial class Hoarder
{
    readonly List<bool> items = [];
    bool hasPut;

    [Async]
    void Put(bool item) => items.Add((hasPut |= item) && item);
}

/// <summary>The second copy of an item is always followed by a third, which no summary knows.</summary>
[Template]
public partial class Tripler
{
    readonly Queue<bool> items = new();
    [Between(0, 2)] int taken;

    bool IsEmpty => items.Count == 0;

    [Async(When = nameof(IsEmpty))]
    void Put()
    {
        for (int copy = 0; copy < 3; copy++)
            items.Enqueue(true);
    }

    [Async]
    bool Take() => items.TryDequeue(out _) && (taken = (taken + 1) % 3) >= 0;
}

/// <summary>Without agents in its keys, a set does not make agents interact.</summary>
[Template]
[Spec("OpensFirst", "forall i: AG (i.seen.Contains(Close) -> i.seen.Contains(Open))")]
public partial class Loner
{
    readonly HashSet<Signal> seen = [];

    [Async]
    bool See(Signal signal) => (signal == Signal.Open || seen.Count > 0) && seen.Add(signal);
}

[Template]
[Spec("FirstStaysAhead", "forall i: AG (i.free.Contains(1) -> i.free[0] == 1)")]
[Spec("NeverRunsOut", "forall i: AG i.free.Count > 0", Expect = Outcome.Fails)]
public partial class Stocked
{
    [Between(1, 12)] readonly Queue<int> free = new([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);

    [Async]
    bool Take() => free.TryDequeue(out _);
}

[Template]
public partial class Reader
{
    readonly Dictionary<Reader, bool> answers = [];

    [Async]
    bool Read(Reader from) => answers[from];
}

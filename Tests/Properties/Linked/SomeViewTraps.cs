namespace PiisDsl.Tests.Properties.Linked.Traps;

// Each spec that fails here says that some agent exists or can move, which is true of small systems. LinkedTrapTests has the sizes.

/// <summary>Everybody may wait for the next agent, since a ring has no end.</summary>
[Template(Topology = Topology.Ring)]
[Spec("Moves", "AG !deadlock", Expect = Outcome.Fails)]
public partial class CircularWait
{
    bool waits;

    [Async] bool Wait() => !waits && (waits = true);
    [Async] bool Go() => waits && (!Next.waits || Next.Next == this || Next.Next == Previous) && !(waits = false);
}

/// <summary>Some wait for a later agent and some for an earlier one, so neither end of the line need be free.</summary>
[Template(Topology = Topology.Line)]
[Spec("Moves", "AG !deadlock", Expect = Outcome.Fails)]
public partial class MutualWait
{
    bool? looksAhead;

    [Async] bool Wait(bool ahead) => looksAhead is null && (looksAhead = ahead) is not null;

    [Async]
    bool Go(Others<MutualWait> others) =>
        looksAhead is { } ahead
        && !others.Any(other => other.looksAhead is not null && (other > this) == ahead && other != Next && other != Previous)
        && (looksAhead = null) is null;
}

/// <summary>The last agent of a line is held up by one who is neither the first nor its neighbour.</summary>
[Template(Topology = Topology.Line)]
[Spec("Moves", "AG !deadlock", Expect = Outcome.Fails)]
public partial class BlockedEnd
{
    [Async]
    bool Go(Others<BlockedEnd> others) => Next is null && !others.Any(other => !other.IsFirst && other != Previous);
}

/// <summary>A token is lost on its way to an agent outside a view, or is never there because no agent fits the description.</summary>
[Template(Topology = Topology.Ring)]
[Spec("SomeToken", "AG exists i: i.hasToken", Expect = Outcome.Fails)]
[Spec("TwoMarked", "AG (env.HasGoneRound -> exists i, j: i.isMarked && j.isMarked)", Expect = Outcome.Fails)]
[Spec("SomeFirst", "AG exists i: i.IsFirst")]
public partial class LeakyRing
{
    bool hasToken, isMarked;

    [Initial] void Start() => hasToken = isMarked = IsFirst;

    [Async(When = nameof(hasToken))]
    void Pass(Lap lap)
    {
        bool isFar = !IsFirst && !Previous.IsFirst && !Next.IsFirst;
        hasToken = false;
        Next.hasToken = !isFar;
        lap.HasGoneRound |= Next.IsFirst && Next != this;
        isMarked |= IsFirst || Previous.IsFirst && Next.IsFirst;
    }
}

[Environment]
public partial class Lap
{
    public bool HasGoneRound;
}

/// <summary>A sweep takes a token from an agent who has no part in the step, and the agent whom a reference names may be stuck.</summary>
[Template]
[Spec("OwnerHolds", "AG (env.Owner != null -> exists i: i.holds)", Expect = Outcome.Fails)]
[Spec("Moves", "AG !deadlock", Expect = Outcome.Fails)]
public partial class RobbedOwner
{
    bool holds;

    [Async] bool Take(Deed deed) => deed.Owner is null && (holds = (deed.Owner = this) is not null);
    [Async(When = nameof(holds))] void Leave(Deed deed) => (holds, deed.Owner) = (false, null);

    [Async]
    bool Rob(RobbedOwner lookout, RobbedOwner driver, Others<RobbedOwner> others)
    {
        if (!others.Any(other => other.holds))
            return false;
        others.ForEach(other => other.holds = false);
        return true;
    }
}

[Environment]
public partial class Deed
{
    public RobbedOwner? Owner;
}

/// <summary>The agent outside a view who had a token too loses it in the same step.</summary>
[Template]
[Spec("SomeToken", "AG exists i: !i.isSpent", Expect = Outcome.Fails)]
public partial class CancellingTokens
{
    bool isSpent;

    [Async]
    bool Cancel(CancellingTokens peer, Others<CancellingTokens> others) =>
        !isSpent && !peer.isSpent && others.Count() >= 2 && (isSpent = peer.isSpent = true);
}

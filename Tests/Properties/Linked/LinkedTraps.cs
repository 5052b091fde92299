namespace PiisDsl.Tests.Properties.Linked.Traps;

// Each spec that fails here does so only by way of agents that a small view leaves out. LinkedTrapTests has the sizes.

/// <summary>Two references that lead out of a view may point to one agent, or to two.</summary>
[Template]
[Spec("NeverAlike", "forall i: AG !i.sawAlike", Expect = Outcome.Fails)]
[Spec("NeverUnlike", "forall i: AG !i.sawUnlike", Expect = Outcome.Fails)]
[Spec("NeverShared", "forall i, j: AG (i.first == j.first -> i.first == null)", Expect = Outcome.Fails)]
[Spec("NeverItself", "forall i: AG i.first != i")]
public partial class TwoPointers
{
    TwoPointers? first, second;
    bool sawAlike, sawUnlike;

    [Async] bool Point(TwoPointers other) => first is null ? (first = other) is not null : second is null && (second = other) is not null;
    [Async] bool Look() => second is not null && (first == second ? sawAlike = true : sawUnlike = true);
}

/// <summary>A write through one outside reference shows through another.</summary>
[Template]
[Spec("NoEcho", "forall i: AG !i.heard", Expect = Outcome.Fails)]
public partial class Echo
{
    bool lit, heard;

    [Async]
    bool Probe(EchoHall hall)
    {
        if (hall.Left is not { } left || hall.Right is not { } right || left == this || right == this)
            return false;
        left.lit = true;
        heard |= right.lit;
        left.lit = false;
        return true;
    }

    [Async] void Stand(EchoHall hall, bool onLeft) => _ = onLeft ? hall.Left = this : hall.Right = this;
}

[Environment]
public partial class EchoHall
{
    public Echo? Left, Right;
}

/// <summary>A reference may point to the agent that is the parameter.</summary>
[Template]
[Spec("NoEcho", "forall i: AG !i.heard", Expect = Outcome.Fails)]
[Spec("Dark", "forall i: AG !i.lit")]
public partial class AliasedParameter
{
    AliasedParameter? friend;
    bool lit, heard;

    [Async] bool Befriend(AliasedParameter other) => friend is null && (friend = other) is not null;

    [Async]
    void Probe(AliasedParameter other)
    {
        other.lit = true;
        heard |= friend?.lit == true;
        other.lit = false;
    }
}

/// <summary>The others include an agent that a reference points to, and exclude a parameter.</summary>
[Template]
[Spec("NeverSweepsFriend", "forall i: AG !i.sweptFriend", Expect = Outcome.Fails)]
[Spec("NeverSweepsParameter", "forall i: AG !i.sweptParameter")]
public partial class SweptFriend
{
    SweptFriend? friend;
    bool sweptFriend, sweptParameter;

    [Async] bool Befriend(SweptFriend other) => friend is null && (friend = other) is not null;

    [Async]
    void Sweep(SweptFriend named, Others<SweptFriend> others)
    {
        sweptFriend |= others.Any(other => other == friend);
        sweptParameter |= others.Any(other => other == named);
    }
}

/// <summary>Agents that stand side by side in a view need not be neighbours.</summary>
[Template(Topology = Topology.Line)]
[Spec("NoGap", "forall i, j: AG (i < j -> i.Next == j)", Expect = Outcome.Fails)]
[Spec("Alternates", "forall i, j: AG (i.odd != null && j.odd != null -> i.odd != j.odd)", Expect = Outcome.Fails)]
[Spec("NeighboursAlternate", "forall i, j: AG (i.Next == j && j.odd != null -> i.odd != j.odd)")]
[Spec("NeverFar", "forall i: AG !i.isFar", Expect = Outcome.Fails)]
public partial class Gap
{
    bool? odd;
    bool isFar;

    [Async] bool Number() => odd is null && (IsFirst || Previous!.odd is not null) && (odd = IsFirst || Previous!.odd == false) is not null;
    [Async] bool Look(Gap other) => odd == false && other > this && other != Next && (isFar = true);
}

/// <summary>In a ring of one an agent is its own neighbour, and in a ring of two both neighbours are one agent.</summary>
[Template(Topology = Topology.Ring)]
[Spec("NotAlone", "forall i: AG i.Next != i", Expect = Outcome.Fails)]
[Spec("TwoNeighbours", "forall i, j: AG i.Next != i.Previous", Expect = Outcome.Fails)]
[Spec("NoEcho", "forall i, j: AG !i.heard", Expect = Outcome.Fails)]
[Spec("NeverWraps", "forall i, j, k: AG (i.Next == j -> i < j)", Expect = Outcome.Fails)]
public partial class SmallRing
{
    bool lit, heard;

    [Async]
    void Probe()
    {
        Next.lit = true;
        heard |= Previous.lit;
        Next.lit = false;
    }
}

/// <summary>A colouring goes wrong where a ring of odd length closes.</summary>
[Template(Topology = Topology.Ring)]
[Spec("Alternates", "forall i, j, k, l: AG (i.Next == j && i.odd != null -> i.odd != j.odd)", Expect = Outcome.Fails)]
public partial class OddRing
{
    bool? odd;

    [Async] bool Number() => odd is null && (IsFirst || Previous.odd is not null) && (odd = IsFirst || Previous.odd == false) is not null;
}

/// <summary>A count takes in the agents that a view leaves out.</summary>
[Template]
[Spec("NeverFour", "forall i: AG !i.sawFour", Expect = Outcome.Fails)]
[Spec("NeverOutvoted", "forall i, j: AG !(i.outvoted && j.outvoted)", Expect = Outcome.Fails)]
public partial class Census
{
    bool raised, sawFour, outvoted;

    [Async] bool Raise() => !outvoted && (raised = true);
    [Async] bool Count(Others<Census> others) => others.Count(other => other.raised) == 4 && (sawFour = true);
    [Async] bool Lose(Others<Census> others) => !raised && 2 * others.Count(other => other.raised) > others.Count() && (outvoted = true);
}

/// <summary>The agents that the environment's initial method names may all be outside a view.</summary>
[Template]
[Spec("EveryoneIsNamed", "forall i, j: AG (i.isChosen || env.Head == i)", Expect = Outcome.Fails)]
[Spec("OneIsChosen", "forall i, j: AG !(i.isChosen && j.isChosen)")]
[Spec("NeverFollows", "forall i, j: AG !i.follows", Expect = Outcome.Fails)]
public partial class Appointee
{
    bool isChosen, follows;

    public void Choose() => isChosen = true;

    [Async] bool Follow(Appointment board) => !isChosen && board.Head != this && board.Head is not null && (follows = true);
}

[Environment]
public partial class Appointment
{
    public Appointee? Head;

    [Initial]
    bool Appoint(Appointee head, Appointee? deputy, Others<Appointee> rest)
    {
        if (deputy is null && rest.Count() > 0)
            return false;
        Head = head;
        deputy?.Choose();
        return true;
    }
}

/// <summary>A step follows a chain of references through agents that are all outside a view.</summary>
[Template]
[Spec("NeverDeep", "forall i: AG !i.isDeep", Expect = Outcome.Fails)]
[Spec("NoPair", "forall i, j: AG !(i.parent == j && j.parent == i)")]
public partial class Chain
{
    Chain? parent;
    bool hasChild, isDeep;

    [Async] bool Join(Chain other) => parent is null && !hasChild && !other.hasChild && (other.hasChild = (parent = other) is not null);
    [Async] bool Measure() => parent?.parent?.parent is not null && (isDeep = true);
}

/// <summary>Fairness does not force an action that agents outside the view can disable.</summary>
[Template]
[Spec("Finishes", "forall i: AF i.done", Fair = true, Expect = Outcome.Fails)]
[Spec("KnowsNoneBlocks", "forall i, j: AG (i.done -> K(i, !j.blocks))", Expect = Outcome.Fails)]
public partial class HeldUp
{
    bool blocks, done;

    [Async(Optional = true)] bool Block() => !done && (blocks = true);
    [Async] bool Finish(Others<HeldUp> others) => !done && others.Count(other => other.blocks) < 2 && (done = true);
}

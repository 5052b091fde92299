namespace PiisDsl.Tests.Numbers;

[Environment]
public partial class Tally
{
    public int Next, Done;
    public readonly bool[] Slots = new bool[3];
}

/// <summary>x + 1 is not just some greater value: two agents that have read the same x get the same one.</summary>
[Template]
public partial class SameSuccessor
{
    int? read, mine;

    [Async]
    void Read(Tally tally) => read = tally.Next;

    [Async]
    void Bump(Tally tally) => (mine, tally.Next) = (read + 1, Math.Max(tally.Next, read.GetValueOrDefault() + 1));
}

/// <summary>Order and adjacency cannot tell a gap of two from a wider one.</summary>
[Template]
public partial class GapOfTwo
{
    int seen;
    bool lagsByTwo, lagsByFive;

    [Async]
    void Read(Tally tally) => (seen, lagsByTwo, lagsByFive) = (tally.Next, false, false);

    [Async]
    void Write(Tally tally) => tally.Next++;

    [Async]
    void Check(Tally tally) => (lagsByTwo, lagsByFive) = (tally.Next - seen == 2, seen + 5 == tally.Next);
}

/// <summary>The count is right until a seventh agent comes in, which is more than any run that a guess rests on has.</summary>
[Template]
public partial class DriftingCount
{
    bool holds, isAlone;

    [Async]
    bool Enter(Tally tally)
    {
        if (holds)
            return false;
        tally.Next += tally.Next == 6 ? 0 : 1;
        return holds = true;
    }

    [Async(When = nameof(holds))]
    void Leave(Tally tally) => (holds, tally.Next) = (false, tally.Next - 1);

    [Async]
    void Look(Tally tally) => isAlone = holds && tally.Next == 0;
}

/// <summary>A remainder has the sign of its dividend, and a counter need not start at its least value.</summary>
[Template]
public partial class Falling
{
    [Between(-2, 2)] int phase;
    int low;

    [Async]
    void Fall(Tally tally) => tally.Next--;

    [Async]
    void Look(Tally tally) => (phase, low) = (tally.Next % 3, Math.Min(low, tally.Next));
}

/// <summary>Two tickets that differ can still name one slot.</summary>
[Template]
public partial class SlotOfTicket
{
    int? ticket;
    bool clashed;

    [Async]
    bool Draw(Tally tally)
    {
        if (ticket is not null)
            return false;
        ticket = tally.Next++;
        (clashed, tally.Slots[ticket.Value % 3]) = (tally.Slots[ticket.Value % 3], true);
        return true;
    }

    [Async]
    bool Leave(Tally tally)
    {
        if (ticket != tally.Done)
            return false;
        (tally.Slots[tally.Done++ % 3], ticket) = (false, null);
        return true;
    }
}

/// <summary>The index is fine for the first three writes.</summary>
[Template]
public partial class StampAsIndex
{
    [Async]
    void Write(Tally tally) => tally.Slots[tally.Next++] = true;
}

/// <summary>To write one far value over another is a change, so refusing after it is a fault.</summary>
[Template]
public partial class LateRefusal
{
    [Async]
    bool Bump(Tally tally) => ++tally.Next < 40;
}

/// <summary>Only one value of the choice lets it go on, and that lies beyond the first windows.</summary>
[Template]
public partial class Password
{
    bool isOpen;

    [Async]
    bool Try(Tally tally, int guess) => guess / 7 == 30 && (isOpen = true);
}

/// <summary>A step that only may be enabled obliges nobody: it waits forever once the count has run past.</summary>
[Template]
public partial class MissedTurn
{
    int turn;
    bool waits;

    [Async(Optional = true)]
    void Queue(Tally tally) => (turn, waits) = (tally.Next, true);

    [Async(Optional = true)]
    void Skip(Tally tally) => tally.Next += tally.Next >= 30 ? 1 : 0;

    [Async(Optional = true)]
    bool Advance(Tally tally, Others<MissedTurn> others) => !waits && others.All(other => !other.waits) && ++tally.Next != 0;

    [Async]
    bool Serve(Tally tally) => waits && turn == tally.Next && !(waits = false);
}

/// <summary>It stays in a range for up to five agents.</summary>
[Template]
public partial class LateGrowth
{
    bool isIn;

    [Async]
    void Join(Tally tally) => isIn = true;

    [Async]
    void Pump(Tally tally, Others<LateGrowth> others) => tally.Next += others.Count(other => other.isIn) >= 5 ? 1 : 0;
}

/// <summary>Agents that start with values of their own choice.</summary>
[Template]
public partial class AnyStart
{
    int rank;

    [Initial]
    bool Start(int any) => (rank = any) > 0;

    [Async]
    void Rise() => rank++;
}

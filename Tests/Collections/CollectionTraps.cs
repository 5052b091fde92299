namespace PiisDsl.Tests.Collections.Traps;

// Each model has a spec that a natural but unsound shortcut in the views would prove, and that fails only with several agents.

/// <summary>An entry about an outsider is unknown, and not absent.</summary>
[Template]
[Spec("NeverHearsTwo", "forall i: AG !i.heardTwo", Expect = Outcome.Fails)]
[Spec("OnlyTalkersAreHeard", "forall i, j: AG (i.heard.Contains(j) -> j.talks)")]
public partial class Listener
{
    readonly HashSet<Listener> heard = [];
    bool talks, heardTwo;

    [Async]
    bool Talk(Listener to) => !talks && (talks = to.heard.Add(this));

    [Async]
    bool Notice(Listener one, Listener other) => heard.Contains(one) && heard.Contains(other) && (heardTwo = true);
}

/// <summary>A key that is a reference may name an agent of the view, or the same outsider as another reference.</summary>
[Template]
[Spec("NeverShares", "forall i: AG !i.shares", Expect = Outcome.Fails)]
public partial class Sharer
{
    Sharer? first, second;
    readonly HashSet<Sharer> marked = [];
    bool shares;

    [Async]
    bool Mark(Sharer other) => first is null && marked.Add(first = other);

    [Async]
    bool Borrow(Sharer other) => second is null && other != first && other.first != this && (second = other.first) is not null;

    [Async]
    bool Look() => second is not null && marked.Contains(second) && (shares = true);
}

public readonly record struct Note(Echoer From, Echoer To);

[Environment]
public partial class Board
{
    public readonly HashSet<Note> Notes = [];
}

/// <summary>A message can name one agent twice, and that agent can be the receiver or an outsider.</summary>
[Template]
[Spec("NeverReadsOwn", "forall i: AG !i.readOwn", Expect = Outcome.Fails)]
[Spec("NeverOverhears", "forall i: AG !i.overheard", Expect = Outcome.Fails)]
[Spec("NeverSeesAPair", "forall i: AG !i.sawPair", Expect = Outcome.Fails)]
public partial class Echoer
{
    bool wrote, readOwn, overheard, sawPair;

    [Async]
    bool Write(Board board, Echoer? to) => !wrote && board.Notes.Count == 0 && (wrote = board.Notes.Add(new(this, to ?? this)));

    [Async]
    bool Read(Board board, Note note)
    {
        if (note.From != note.To || !board.Notes.Contains(note))
            return false;

        return note.To == this ? readOwn = true : overheard = true;
    }

    // Both agents of the witness are outsiders to a view of one.
    [Async]
    bool Watch(Board board) => board.Notes.Any(note => note.From != this && note.To != this && note.From != note.To) && (sawPair = true);
}

[Environment]
public partial class Hall
{
    public readonly HashSet<Guest> Inside = [];
    public bool IsCrowded;
}

/// <summary>A count includes the items beyond the view.</summary>
[Template]
[Spec("NeverCrowded", "AG !env.IsCrowded", Expect = Outcome.Fails)]
[Spec("FewInside", "AG env.Inside.Count < 5", Expect = Outcome.Fails)]
[Spec("CrowdedIsNotEmpty", "forall i: AG (env.Inside.Contains(i) -> env.Inside.Count > 0)")]
public partial class Guest
{
    [Async]
    void Enter(Hall hall)
    {
        hall.Inside.Add(this);
        hall.IsCrowded = hall.Inside.Count > 3;
    }
}

[Environment]
public partial class Counter
{
    public readonly Queue<Jumper> Line = new();
}

/// <summary>With enough company an agent stands in the queue twice, and is then served twice.</summary>
[Template]
[Spec("ServedOnce", "forall i: AG !i.servedAgain", Expect = Outcome.Fails)]
[Spec("LeavesTheLine", "forall i: AG (i.served -> !env.Line.Contains(i))", Expect = Outcome.Fails)]
[Spec("OnlyJoinersStand", "forall i: AG (env.Line.Contains(i) -> i.joined)")]
public partial class Jumper
{
    bool joined, served, servedAgain;

    [Async]
    bool Join(Counter counter)
    {
        if (joined)
            return false;

        counter.Line.Enqueue(this);
        if (counter.Line.Count == 3)
            counter.Line.Enqueue(this);
        return joined = true;
    }

    [Async]
    bool Serve(Counter counter)
    {
        if (!counter.Line.TryDequeue(out var next))
            return false;

        (next.servedAgain, next.served) = (next.served, true);
        return true;
    }
}

[Environment]
public partial class Scores
{
    [Between(0, 1)] public readonly Dictionary<Player, int> Best = [];
}

/// <summary>The greatest value may be that of an outsider.</summary>
[Template]
[Spec("NeverBeaten", "forall i: AG !i.isBeaten", Expect = Outcome.Fails)]
public partial class Player
{
    bool isBeaten;

    [Async]
    bool Play(Scores scores) => scores.Best.TryAdd(this, scores.Best.Count == 2 ? 1 : 0);

    [Async]
    bool Compare(Scores scores) => scores.Best.TryGetValue(this, out int own) && (isBeaten = isBeaten || scores.Best.Values.Max() > own);
}

[Environment]
public partial class Grid
{
    [Between(0, 1)] public readonly Dictionary<(Linker, Linker), int> Links = [];
}

/// <summary>A fault in a round about two agents who are neither the caller nor each other shows on no view of one.</summary>
[Template]
public partial class Linker
{
    bool linked;

    [Async]
    bool Link(Grid grid, Linker other) => !linked && (linked = grid.Links.TryAdd((this, other), 1));

    [Async]
    void Strengthen(Grid grid)
    {
        foreach (var ((from, to), weight) in grid.Links)
            grid.Links[(from, to)] = from == this || to == this ? weight : weight + 1;
    }
}

/// <summary>The same in two tests of Others, one within the other.</summary>
[Template]
public partial class Inspector
{
    [Between(0, 2)] int role;

    [Async]
    bool Pick([Between(1, 2)] int chosen) => role == 0 && (role = chosen) > 0;

    [Async]
    void Inspect(Others<Inspector> others) => _ = others.Count(one => others.Count(other => 1 / (one.role + other.role - 3) > 0) > 0);
}

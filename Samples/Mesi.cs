namespace PiisDsl.Samples;

public enum MesiLine { Invalid, Shared, Exclusive, Modified }

/// <summary>One line of a cache that snoops on a bus, under the MESI protocol.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Line == Modified -> j.Line == Invalid)")]
[Spec("KnowsItIsSoleCopy", "forall i, j: AG (i.IsSoleCopy -> K(i, j.Line == Invalid))")]
[Spec("SharerKnowsNoneWrites", "forall i, j: AG (i.Line == Shared -> K(i, j.Line != Modified))")]
public partial class Mesi
{
    public MesiLine Line { get; protected set; }
    public bool IsSoleCopy => Line is MesiLine.Exclusive or MesiLine.Modified;

    bool IsInvalid => Line == MesiLine.Invalid;
    bool IsValid => !IsInvalid;
    bool MustAskToWrite => !IsSoleCopy;

    // A read miss goes to memory if no other cache has the line...
    [Async(When = nameof(IsInvalid))]
    void ReadFromMemory() => Line = MesiLine.Exclusive;

    [OnOthers(nameof(ReadFromMemory))]
    bool HasNoCopy() => IsInvalid;

    // ...and otherwise one of the caches that have it answers.
    [Async(When = nameof(IsInvalid))]
    void ReadFromCache() => Line = MesiLine.Shared;

    [OnPartner(nameof(ReadFromCache), When = nameof(IsValid))]
    protected virtual void Supply() => Line = MesiLine.Shared;

    [Async(When = nameof(IsSoleCopy))]
    void WriteLocally() => Line = MesiLine.Modified;

    [Async(When = nameof(MustAskToWrite))]
    void WriteOnBus() => Line = MesiLine.Modified;

    [OnOthers(nameof(WriteOnBus))]
    void Invalidate() => Line = MesiLine.Invalid;

    [Async(When = nameof(IsValid), Optional = true)]
    void Evict() => Line = MesiLine.Invalid;
}

/// <summary>The bug: only a dirty line is downgraded when it is supplied, so a clean one stays exclusive.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Line == Modified -> j.Line == Invalid)", Expect = Outcome.Fails)]
public partial class MesiWithoutDowngrade : Mesi
{
    protected override void Supply()
    {
        if (Line == MesiLine.Modified)
            Line = MesiLine.Shared;
    }
}

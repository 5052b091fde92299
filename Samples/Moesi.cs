namespace PiisDsl.Samples;

public enum MoesiLine { Invalid, Shared, Exclusive, Owned, Modified }

/// <summary>Like <see cref="Mesi"/>, but a dirty line can be shared without a write to memory: the cache that changed it owns it.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Line == Modified -> j.Line == Invalid)")]
[Spec("OneDirtyCopy", "forall i, j: AG !(i.IsDirty && j.IsDirty)")]
[Spec("OwnerKnowsOthersOnlyRead", "forall i, j: AG (i.Line == Owned -> K(i, j.Line == Shared || j.Line == Invalid))")]
[Spec("SharerKnowsMemoryIsFresh", "forall i, j: AG (i.Line == Shared -> K(i, !j.IsDirty))", Expect = Outcome.Fails)]
public partial class Moesi
{
    public MoesiLine Line { get; private set; }
    public bool IsDirty => Line is MoesiLine.Owned or MoesiLine.Modified;

    protected virtual bool MayWriteLocally => Line is MoesiLine.Exclusive or MoesiLine.Modified;
    bool MustAskToWrite => !MayWriteLocally;
    bool IsInvalid => Line == MoesiLine.Invalid;
    bool IsValid => !IsInvalid;

    [Async(When = nameof(IsInvalid))]
    void ReadFromMemory() => Line = MoesiLine.Exclusive;

    [OnOthers(nameof(ReadFromMemory))]
    bool HasNoCopy() => IsInvalid;

    [Async(When = nameof(IsInvalid))]
    void ReadFromCache() => Line = MoesiLine.Shared;

    [OnPartner(nameof(ReadFromCache), When = nameof(IsValid))]
    void Supply() => Line = IsDirty ? MoesiLine.Owned : MoesiLine.Shared;

    [Async(When = nameof(MayWriteLocally))]
    void WriteLocally() => Line = MoesiLine.Modified;

    [Async(When = nameof(MustAskToWrite))]
    void WriteOnBus() => Line = MoesiLine.Modified;

    [OnOthers(nameof(WriteOnBus))]
    void Invalidate() => Line = MoesiLine.Invalid;

    [Async(When = nameof(IsValid), Optional = true)]
    void Evict() => Line = MoesiLine.Invalid;
}

/// <summary>The bug: an owner takes the line for its own, and writes without telling those that share it.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Line == Modified -> j.Line == Invalid)", Expect = Outcome.Fails)]
public partial class MoesiWithSilentOwner : Moesi
{
    protected override bool MayWriteLocally => base.MayWriteLocally || Line == MoesiLine.Owned;
}

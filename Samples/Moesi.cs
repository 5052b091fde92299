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
    bool ReadFromMemory(Others<Moesi> others)
    {
        if (others.Any(other => other.IsValid))
            return false;

        Line = MoesiLine.Exclusive;
        return true;
    }

    [Async(When = nameof(IsInvalid))]
    bool ReadFromCache(Moesi supplier)
    {
        if (supplier.IsInvalid)
            return false;

        supplier.Line = supplier.IsDirty ? MoesiLine.Owned : MoesiLine.Shared;
        Line = MoesiLine.Shared;
        return true;
    }

    [Async(When = nameof(MayWriteLocally))]
    void WriteLocally() => Line = MoesiLine.Modified;

    [Async(When = nameof(MustAskToWrite))]
    void WriteOnBus(Others<Moesi> others)
    {
        others.ForEach(other => other.Line = MoesiLine.Invalid);
        Line = MoesiLine.Modified;
    }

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

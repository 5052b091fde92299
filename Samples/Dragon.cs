namespace PiisDsl.Samples;

[Environment]
public partial class DragonMemory
{
    /// <summary>It holds what was last written.</summary>
    public bool IsFresh { get; set; } = true;
}

public enum DragonLine { Absent, Exclusive, SharedClean, SharedModified, Modified }

/// <summary>
/// The Dragon cache protocol. A write updates the other copies, where most protocols would invalidate them. Memory is not updated: the
/// last writer owns the line, answers the misses of the others, and writes it back in the end.
/// </summary>
[Template]
[Spec("CopiesAreFresh", "forall i: AG (i.HasCopy -> i.IsFresh)")]
[Spec("FreshOrOwned", "AG (env.IsFresh || exists i: i.IsOwner)")]
[Spec("OneOwner", "forall i, j: AG !(i.IsOwner && j.IsOwner)")]
public partial class Dragon
{
    public DragonLine Line { get; private set; }
    public bool IsFresh { get; private set; }
    public bool HasCopy => Line != DragonLine.Absent;
    public bool IsOwner => Line is DragonLine.SharedModified or DragonLine.Modified;

    protected virtual bool WritesBack => IsOwner;
    bool IsAbsent => !HasCopy;

    [Async(When = nameof(IsAbsent))]
    void ReadMiss(DragonMemory memory, Others<Dragon> caches)
    {
        IsFresh = caches.Any(cache => cache.IsOwner) ? caches.All(cache => !cache.IsOwner || cache.IsFresh) : memory.IsFresh;
        Line = caches.Any(cache => cache.HasCopy) ? DragonLine.SharedClean : DragonLine.Exclusive;
        caches.ForEach(cache => cache.Share());
    }

    [Async(When = nameof(HasCopy))]
    void Write(DragonMemory memory, Others<Dragon> caches)
    {
        bool usesBus = Line is DragonLine.SharedClean or DragonLine.SharedModified;
        Line = usesBus && caches.Any(cache => cache.HasCopy) ? DragonLine.SharedModified : DragonLine.Modified;
        memory.IsFresh = false;
        caches.ForEach(cache => cache.MissOrSeeWrite(usesBus));
    }

    [Async(When = nameof(HasCopy), Optional = true)]
    void Evict(DragonMemory memory)
    {
        if (WritesBack)
            memory.IsFresh = IsFresh;
        (Line, IsFresh) = (DragonLine.Absent, false);
    }

    void Share()
    {
        if (HasCopy)
            Line = IsOwner ? DragonLine.SharedModified : DragonLine.SharedClean;
    }

    void MissOrSeeWrite(bool isOnBus)
    {
        IsFresh &= isOnBus;
        if (HasCopy && isOnBus)
            Line = DragonLine.SharedClean;
    }
}

/// <summary>The bug: an owner that shares the line trusts the other copies, and drops its own without writing it back.</summary>
[Template]
[Spec("CopiesAreFresh", "forall i: AG (i.HasCopy -> i.IsFresh)", Expect = Outcome.Fails)]
public partial class DragonWithoutWriteBack : Dragon
{
    protected override bool WritesBack => Line == DragonLine.Modified;
}

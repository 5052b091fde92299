namespace PiisDsl.Samples;

/// <summary>A counting semaphore. Releasing it when it is full would leave the range, so every proof also shows that nobody does.</summary>
[Environment]
public partial class Permits
{
    [Between(0, 3)] public int Free { get; set; } = 3;
}

/// <summary>Workers share a service that can take three of them at a time.</summary>
[Template]
[Spec("AtMostThree", "forall a, b, c, d: AG !(a.Working && b.Working && c.Working && d.Working)")]
[Spec("AtMostTwo", "forall a, b, c: AG !(a.Working && b.Working && c.Working)", Expect = Outcome.Fails)]
[Spec("KnowsAPermitIsOut", "forall i: AG (i.Working -> K(i, env.Free < 3))")]
[Spec("GivesPermitBack", "forall i: AG (i.HasPermit -> AF !i.HasPermit)", Fair = true)]
public partial class SemaphoreWorker
{
    public bool HasPermit { get; private set; }
    public bool Working { get; private set; }

    protected virtual bool MayRelease => HasPermit && !Working;

    [Async(Optional = true)]
    bool Acquire(Permits permits)
    {
        if (HasPermit || permits.Free == 0)
            return false;

        permits.Free--;
        HasPermit = Working = true;
        return true;
    }

    [Async(When = nameof(Working))]
    void Finish() => Working = false;

    [Async(When = nameof(MayRelease))]
    void Release(Permits permits)
    {
        permits.Free++;
        HasPermit = false;
    }
}

/// <summary>The bug: a forgotten <c>await</c>, so the permit can go back while the work still runs.</summary>
[Template]
[Spec("AtMostThree", "forall a, b, c, d: AG !(a.Working && b.Working && c.Working && d.Working)", Expect = Outcome.Fails)]
public partial class HastySemaphoreWorker : SemaphoreWorker
{
    protected override bool MayRelease => HasPermit;
}

namespace PiisDsl.Samples;

[Environment]
public partial class BarrierFlag
{
    public bool Sense { get; set; }
}

/// <summary>
/// A barrier that can be used again at once. The last thread to arrive flips a flag, and each of the others leaves when it sees
/// that.
/// </summary>
[Template]
[Spec("WaitsForAll", "forall i, j: AG (i.IsWaiting && i.Sense != env.Sense && !j.IsWaiting -> j.Sense == i.Sense)")]
[Spec("Opens", "forall i: AG (i.IsWaiting -> AF !i.IsWaiting)", Fair = true)]
[Spec("NeverStops", "AG !deadlock")]
public partial class SenseBarrier
{
    public bool IsWaiting { get; private set; }

    /// <summary>The flag as it was when this thread last arrived.</summary>
    public bool Sense { get; private set; }

    bool IsWorking => !IsWaiting;

    protected virtual bool HasArrived(bool sense) => IsWaiting && Sense == sense;

    [Async(When = nameof(IsWorking))]
    void Arrive(BarrierFlag flag, Others<SenseBarrier> others)
    {
        (IsWaiting, Sense) = (true, flag.Sense);
        if (others.All(other => other.HasArrived(Sense)))
            flag.Sense = !Sense;
    }

    [Async]
    bool Leave(BarrierFlag flag)
    {
        if (!IsWaiting || flag.Sense == Sense)
            return false;

        IsWaiting = false;
        return true;
    }
}

/// <summary>The bug: a thread that has yet to leave counts as having arrived again, so a fast one can lap it forever.</summary>
[Template]
[Spec("Opens", "forall i: AG (i.IsWaiting -> AF !i.IsWaiting)", Fair = true, Expect = Outcome.Fails)]
public partial class LappingBarrier : SenseBarrier
{
    protected override bool HasArrived(bool sense) => IsWaiting;
}

namespace PiisDsl.Tests.Samples.Published;

public enum Whereabouts { Street, Bench, Chair }

/// <summary>Dijkstra's sleeping barber, with three places on the bench.</summary>
[Environment]
public partial class Barber
{
    public const int Places = 3;

    [Between(0, Places)]
    public int Waiting { get; set; }

    public bool Cutting { get; set; }

    bool HasWork => !Cutting && Waiting > 0;

    [Async(When = nameof(HasWork))]
    public void Call() => (Waiting, Cutting) = (Waiting - 1, true);

    [Async(When = nameof(Cutting))]
    public void Finish() => Cutting = false;
}

[Template]
[Spec("OneInTheChair", "forall i, j: AG !(i.At == Chair && j.At == Chair)")]
[Spec("NeverOverlooked", "forall i: AG (i.At == Bench -> env.Waiting > 0)")]
[Spec("LeavesTheChair", "forall i: AG (i.At == Chair -> AF i.At == Street)", Fair = true)]
public partial class Customer
{
    protected Whereabouts At { get; set; }

    bool IsOnBench => At == Whereabouts.Bench;
    bool IsInChair => At == Whereabouts.Chair;

    [Async(When = nameof(FindsPlace), Optional = true)]
    void Enter(Barber barber) => (barber.Waiting, At) = (Math.Min(barber.Waiting + 1, Barber.Places), Whereabouts.Bench);

    [OnPartner(nameof(Barber.Call), When = nameof(IsOnBench))]
    void Sit() => At = Whereabouts.Chair;

    [OnPartner(nameof(Barber.Finish), When = nameof(IsInChair))]
    void Pay() => At = Whereabouts.Street;

    protected virtual bool FindsPlace(Barber barber) => At == Whereabouts.Street && barber.Waiting < Barber.Places;
}

/// <summary>The bug: a customer stays although the bench is full, and is never counted.</summary>
[Template]
[Spec("NeverOverlooked", "forall i: AG (i.At == Bench -> env.Waiting > 0)", Expect = Outcome.Fails)]
public partial class StubbornCustomer : Customer
{
    protected override bool FindsPlace(Barber barber) => At == Whereabouts.Street;
}

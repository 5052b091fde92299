namespace PiisDsl.Samples;

#pragma warning disable PIIS013 // The variables of NeverStuck are there to leave out the ring of one.

/// <summary>
/// The dining philosophers. Each shares one fork with either neighbour, and needs both to eat. All reach for the left one first, except
/// one, which keeps them from waiting in a circle. A lone philosopher has but one fork, so the specs speak of two or more.
/// </summary>
[Template(Topology = Topology.Ring)]
[Spec("ForksAreNotShared", "forall i, j: AG (i.Next == j -> !(i.holdsRight && j.holdsLeft))")]
[Spec("OneEatsAtATime", "forall i, j: AG !(i.Eats && j.Eats)", Expect = Outcome.Fails)]
[Spec("NeverStuck", "forall i, j: AG !deadlock")]
public partial class Philosopher
{
    bool holdsLeft;
    bool holdsRight;

    public bool Eats => holdsLeft && holdsRight;

    protected virtual bool StartsOnTheRight => IsFirst;
    bool CanTakeLeft => !holdsLeft && !Previous.holdsRight && (holdsRight || !StartsOnTheRight);
    bool CanTakeRight => !holdsRight && !Next.holdsLeft && (holdsLeft || StartsOnTheRight);

    [Async(When = nameof(CanTakeLeft))]
    void TakeLeft() => holdsLeft = true;

    [Async(When = nameof(CanTakeRight))]
    void TakeRight() => holdsRight = true;

    [Async(When = nameof(Eats))]
    void PutDown() => holdsLeft = holdsRight = false;
}

/// <summary>The bug: all start on the left, so each can end up with one fork.</summary>
[Template]
[Spec("NeverStuck", "forall i, j: AG !deadlock", Expect = Outcome.Fails)]
public partial class UniformPhilosopher : Philosopher
{
    protected override bool StartsOnTheRight => false;
}

namespace PiisDsl.Samples;

/// <summary>
/// Like <see cref="Robot"/>, but a robot that has halted refuses the next round. Alone it still gets to its goal; with company it can be
/// stranded by a robot that halts first.
/// </summary>
[Template]
[Spec("KnowsOthersInGoal", "forall i, j: AG (i.Halted -> K(i, j.InGoal))")]
[Spec("StaysInGoal", "forall i: AG (i.InGoal -> AG i.InGoal)")]
[Spec("NeverHaltsEarly", "forall i: AG (i.Restricted -> !i.Halted)")]
[Spec("KnowsOthersHalted", "forall i, j: AG (i.Halted -> K(i, j.Halted))", Expect = Outcome.Fails)]
[Spec("EventuallyHalts", "forall i: AF i.Halted", Fair = true, Expect = Outcome.Fails)]
public partial class BlockingRobot
{
    [Between(0, 7)] int position;
    [Between(0, 7)] int sensor;
    bool moved;

    public bool Halted { get; private set; }
    public bool InGoal => position is >= 2 and <= 4;
    public bool Restricted => position <= 1;

    bool CanMove => !Halted && !moved && position < 7 && sensor < 3;
    bool CanHalt => !Halted && !moved && sensor >= 3;
    bool CanGoOn => !Halted && moved;

    [Async(When = nameof(CanMove))]
    void Move([Between(-1, 1)] int error)
    {
        position++;
        sensor = position + error;
        moved = true;
    }

    [Async(When = nameof(CanHalt))]
    void Halt() => Halted = moved = true;

    [Sync(When = nameof(CanGoOn))]
    void NextStep() => moved = false;
}

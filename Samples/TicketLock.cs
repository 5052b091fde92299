namespace PiisDsl.Samples;

[Environment]
public partial class TicketDispenser
{
    public const int Numbers = 5;

    [Between(0, Numbers - 1)] public int Next { get; set; }
    [Between(0, Numbers - 1)] public int NowServing { get; set; }
}

/// <summary>
/// A ticket lock whose numbers wrap around. No test with five threads or fewer can break it,
/// but a sixth draws a number that is still in use.
/// </summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Inside && j.Inside)", Expect = Outcome.Fails)]
public partial class TicketLock
{
    [Between(0, TicketDispenser.Numbers - 1)] int? ticket;

    public bool Inside { get; private set; }

    bool IsIdle => ticket is null && !Inside;

    [Async(When = nameof(IsIdle), Optional = true)]
    void Draw(TicketDispenser dispenser)
    {
        ticket = dispenser.Next;
        dispenser.Next = (dispenser.Next + 1) % TicketDispenser.Numbers;
    }

    [Async]
    bool Enter(TicketDispenser dispenser)
    {
        if (ticket != dispenser.NowServing)
            return false;

        ticket = null;
        Inside = true;
        return true;
    }

    [Async(When = nameof(Inside))]
    void Exit(TicketDispenser dispenser)
    {
        Inside = false;
        dispenser.NowServing = (dispenser.NowServing + 1) % TicketDispenser.Numbers;
    }
}

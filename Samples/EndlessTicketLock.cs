namespace PiisDsl.Samples;

[Environment]
public partial class EndlessDispenser
{
    public int Next { get; set; }

    public int NowServing { get; set; }
}

/// <summary>A ticket lock whose numbers never wrap around. Unlike <see cref="TicketLock"/>, it works for any number of threads.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Inside && j.Inside)")]
[Spec("ServesOnlyDrawn", "AG env.NowServing <= env.Next")]
public partial class EndlessTicketLock
{
    public bool Inside { get; private set; }

    [Async(Optional = true)]
    async Task Use(EndlessDispenser dispenser)
    {
        int ticket = await Draw(dispenser);
        await Step.When(() => dispenser.NowServing == ticket);
        Inside = true;
        await Step.Next();
        Inside = false;
        dispenser.NowServing++;
    }

    protected virtual Task<int> Draw(EndlessDispenser dispenser) => Task.FromResult(dispenser.Next++);
}

/// <summary>It reads the next number and then writes its successor, so two threads can draw the same one.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Inside && j.Inside)", Expect = Outcome.Fails)]
public partial class RacyTicketLock : EndlessTicketLock
{
    protected override async Task<int> Draw(EndlessDispenser dispenser)
    {
        int ticket = dispenser.Next;
        await Step.Next();
        dispenser.Next = ticket + 1;
        return ticket;
    }
}

namespace PiisDsl.Tests.Faults.WhereLast;

[Environment]
public partial class Room
{
    public readonly Guest?[] Seats = new Guest?[2];
}

/// <summary>.NET walks the array from its end, and so never meets the null.</summary>
[Template]
[Spec("PicksTheSeated", "forall i: AG (i.pick == null || i.hasPicked)")]
public partial class Guest
{
    bool ready = true, hasPicked;
    Guest? pick;

    [Async]
    void Sit(Room room) => room.Seats[1] = this;

    [Async]
    void Pick(Room room)
    {
        if (hasPicked = room.Seats[1] is not null)
            pick = room.Seats.Where(guest => guest!.ready).Last();
    }
}

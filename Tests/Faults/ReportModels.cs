namespace PiisDsl.Tests.Faults.Reports;

[Environment]
internal sealed partial class Gate
{
    public bool IsOpen { get; set; }

    public bool HasKnocked { get; set; }
}

[Template]
internal sealed partial class Waiter
{
    public bool Inside { get; private set; }

    [Async]
    async Task Run(Gate gate)
    {
        gate.HasKnocked = true;
        await Step.When(() => gate.IsOpen);
        Inside = true;
    }
}

[Environment]
internal sealed partial class Room
{
    [Initial]
    bool Admit(Others<Guest> guests) => guests.Count() < 2;
}

[Template]
internal sealed partial class Guest
{
    public bool Inside { get; private set; }

    [Async]
    void Enter(Room room) => Inside = true;
}

[Environment]
internal sealed partial class Stadium
{
    public bool IsClosed { get; set; }

    [Initial]
    bool Admit(Others<Fan> fans) => fans.Count() <= 100;
}

[Template]
internal sealed partial class Fan
{
    [Async]
    void Cheer(Stadium stadium) => stadium.IsClosed = false;
}

[Environment]
internal sealed partial class Store
{
    [Between(0, 7)]
    public int Version { get; set; }
}

[Template]
internal sealed partial class Updater
{
    public bool Lost { get; private set; }

    public bool IsBusy { get; private set; }

    [Async]
    async Task Update(Store store)
    {
        int seen = store.Version;
        IsBusy = true;
        await Step.Next();
        (Lost, IsBusy) = (store.Version != seen, false);
        store.Version++;
    }
}

[Template]
internal sealed partial class Sender
{
    [Capacity(1)]
    readonly Queue<bool> outbox = new();

    public bool HasSent { get; private set; }

    [Async]
    void Send()
    {
        outbox.Enqueue(true);
        HasSent = true;
    }

    [Async]
    void Clear() => outbox.Clear();
}

[Template]
internal sealed partial class Dawdler
{
    bool isLooking;

    public bool IsDone { get; private set; }

    [Async]
    void Look() => isLooking = !isLooking;

    [Async]
    void Finish() => IsDone = true;
}

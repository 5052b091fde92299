namespace PiisDsl.Samples.Drivers;

[Environment]
public partial class Slots
{
    [Between(0, 2)] public int CurrentCount { get; set; } = 2;
}

/// <summary>What <see cref="SemaphoreSlim"/> promises. It does not say which of the waiters is let in.</summary>
[Template]
[Spec("AtMostTwo", "forall a, b, c: AG !(a.IsInside && b.IsInside && c.IsInside)")]
public partial class Entrant
{
    bool waits;

    public bool IsInside { get; private set; }

    bool IsOutside => !IsInside && !waits;

    [Async(When = nameof(IsOutside), Optional = true)]
    async Task Enter(Slots slots)
    {
        waits = true;
        await Step.When(() => slots.CurrentCount > 0 || !waits);
        slots.CurrentCount -= waits ? 1 : 0;
        (IsInside, waits) = (waits, false);
    }

    [Async(When = nameof(waits), Optional = true)]
    void GiveUp() => waits = false;

    [Async(When = nameof(IsInside))]
    void Leave(Slots slots)
    {
        IsInside = false;
        slots.CurrentCount++;
    }
}

[Driver(typeof(Entrant), Agents = Agents)]
public class SemaphoreSlimDriver : IDisposable
{
    const int Agents = 4;

    readonly SemaphoreSlim semaphore = new(initialCount: 2);
    readonly CancellationTokenSource[] cancellations = new CancellationTokenSource[Agents];
    readonly bool[] inside = new bool[Agents];

    public int CurrentCount => semaphore.CurrentCount;

    public bool IsInside(int entrant) => inside[entrant];

    public async Task Enter(int entrant)
    {
        cancellations[entrant] = new();
        try
        {
            await semaphore.WaitAsync(cancellations[entrant].Token);
            inside[entrant] = true;
        }
        catch (OperationCanceledException)
        {
            AfterGivingUp(semaphore);
        }
    }

    public void GiveUp(int entrant) => cancellations[entrant].Cancel();

    public void Leave(int entrant)
    {
        inside[entrant] = false;
        semaphore.Release();
    }

    public void Dispose()
    {
        semaphore.Dispose();
        GC.SuppressFinalize(this);
    }

    protected virtual void AfterGivingUp(SemaphoreSlim semaphore)
    {
    }
}

/// <summary>The bug: the wait stands inside the <c>try</c> whose <c>finally</c> releases, so a cancelled wait releases too.</summary>
[Driver(typeof(Entrant), Agents = 4, Expect = Outcome.Fails, PatienceMilliseconds = 200)]
public class OverReleasingDriver : SemaphoreSlimDriver
{
    protected override void AfterGivingUp(SemaphoreSlim semaphore) => semaphore.Release();
}

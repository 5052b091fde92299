namespace PiisDsl.Samples;

/// <summary>A value that is costly to make, and the lock around making it.</summary>
[Environment]
public partial class Singleton
{
    bool isLocked;

    public bool IsPublished { get; set; }

    [Between(0, 2)]
    public int TimesMade { get; private set; }

    public async Task Lock()
    {
        await Step.When(() => !isLocked);
        isLocked = true;
    }

    public void Unlock() => isLocked = false;

    public void Make() => TimesMade = Math.Min(TimesMade + 1, 2);
}

/// <summary>Double-checked initialisation: look without the lock, and if the value is missing, look again under it.</summary>
[Template]
[Spec("MadeOnce", "AG env.TimesMade <= 1")]
[Spec("UsesOnlyWhatIsMade", "forall i: AG (i.HasValue -> env.TimesMade == 1)")]
public partial class DoubleCheckedReader
{
    public bool HasValue { get; private set; }

    protected bool NeedsValue => !HasValue;

    [Async(When = nameof(NeedsValue))]
    protected async Task Read(Singleton singleton)
    {
        if (!singleton.IsPublished)
        {
            await singleton.Lock();
            try
            {
                await Initialise(singleton);
            }
            finally
            {
                singleton.Unlock();
            }
        }

        HasValue = true;
    }

    protected virtual async Task Initialise(Singleton singleton)
    {
        if (singleton.IsPublished)
            return;
        await Step.Next();
        singleton.Make();
        await Step.Next();
        singleton.IsPublished = true;
    }
}

/// <summary>It publishes the value before making it, so a reader that does not take the lock can get it half made.</summary>
[Template]
[Spec("MadeOnce", "AG env.TimesMade <= 1")]
[Spec("UsesOnlyWhatIsMade", "forall i: AG (i.HasValue -> env.TimesMade == 1)", Expect = Outcome.Fails)]
public partial class EarlyPublisher : DoubleCheckedReader
{
    protected override async Task Initialise(Singleton singleton)
    {
        if (singleton.IsPublished)
            return;
        singleton.IsPublished = true;
        await Step.Next();
        singleton.Make();
    }
}

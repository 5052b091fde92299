namespace PiisDsl.Tests.Traces;

[Template]
internal sealed partial class Climber
{
    [Between(0, 2)] int height;

    public bool IsHigh => height == 2;

    [Async]
    void Climb([Between(1, 2)] int rungs) => height += rungs;
}

[Template]
internal sealed partial class Divider
{
    [Between(0, 2)] int divisor = 2;

    public int Share => 6 / divisor;

    bool CanShrink => divisor > 0;

    [Async(When = nameof(CanShrink))]
    void Shrink() => divisor--;
}

[Template]
internal sealed partial class Regretter
{
    public bool Done { get; private set; }

    [Async]
    bool Try() => !(Done = true);
}

[Template]
internal sealed partial class Spinner
{
    public bool Spun { get; private set; }

#pragma warning disable PIIS039
    [Async]
    void Spin()
    {
        while (!Spun)
            Spun = false;
    }
#pragma warning restore PIIS039
}

/// <summary>A third shout overflows the listeners, which takes three shouters and one more agent to hear them.</summary>
[Template]
internal sealed partial class Listener
{
    [Between(0, 2)] int heard;

    public bool HasShouted { get; private set; }

    bool IsQuiet => !HasShouted;

    [Async(When = nameof(IsQuiet))]
    void Shout() => HasShouted = true;

    [OnOthers(nameof(Shout))]
    void Hear() => heard++;
}

#pragma warning disable PIIS035
[Template]
internal sealed partial class Gossip
{
    static int calls;

    [Between(0, 4)] public int Rumour { get; private set; }

    [Async]
    void Spread() => Rumour = calls++ % 5;
}

/// <summary>Counts the calls of its action, and can be made to behave differently after it has been verified.</summary>
[Template]
internal sealed partial class Watched
{
    public static int Calls;
    public static bool IsTampered;

    public bool On { get; private set; }

    [Async]
    void Switch()
    {
        Calls++;
        On = !IsTampered;
    }
}
#pragma warning restore PIIS035

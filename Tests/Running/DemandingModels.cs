namespace PiisDsl.Tests.Running;

/// <summary>Only tables can describe it, and it has too many local states for any limit that these tests set.</summary>
[Template]
internal sealed partial class Odometer
{
    [Between(0, long.MaxValue)] long distance;

    public bool IsSane => distance >= 0;

    [Async]
    void Drive() => distance = (long)(distance + 1.0);
}

/// <summary>Its action waits for as long as a test wants, as if it never returned.</summary>
[Template]
internal sealed partial class Sleeper
{
    public static readonly ManualResetEventSlim Alarm = new();

    public bool Awake { get; private set; }

#pragma warning disable PIIS035, PIIS036
    [Async]
    void Wake() => Awake = Alarm.Wait(TimeSpan.FromMinutes(1));
#pragma warning restore PIIS035, PIIS036
}

[Template]
[Spec("Cramped", "forall i: AG (i.Count < 7)", MaxLocalStates = 3, Expect = Outcome.Inconclusive)]
internal sealed partial class LibraryCounter
{
    [Between(0, 7)] public int Count { get; private set; }

    [Async]
    void Advance() => Count = (int)Math.Ceiling(Count + 0.5) % 8;
}

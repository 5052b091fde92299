namespace PiisDsl.Tests.Running;

/// <summary>Too many local states to tabulate within any limit that these tests set.</summary>
[Template]
internal sealed partial class Odometer
{
    [Between(0, long.MaxValue)] long distance;

    public bool HasMoved => distance > 0;

    [Async]
    void Drive() => distance++;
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
    void Advance() => Count = Enumerable.Range(Count, 2).Last() % 8;
}

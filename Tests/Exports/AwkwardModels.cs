namespace PiisDsl.Tests.Exports;

[Flags]
public enum Rights { None = 0, Read = 1, Write = 4 }

public enum Clash { Agent, Other, Action, Mode, Größe, Grüße }

/// <summary>Has names that ISPL reserves or cannot spell, and every kind of field.</summary>
[Template]
public partial class Formulae
{
    [Between(long.MinValue, long.MinValue + 1)] long end = long.MinValue;
    [Between(-2, 2)] int? 数;
    bool? @if;

    public Clash Mode { get; private set; }
    public Rights K { get; private set; }
    [Between(-3, 9)] public int Veto { get; private set; } = -3;
    public bool IsFar => end > long.MinValue && 数 == -2 && @if == true;

    [Async]
    void Protocol(Clash mode) => Mode = mode;

    [Async(Optional = true)]
    void Grant(Rights rights) => K |= rights;

    [Sync]
    void Evolution([Between(-2, -1)] int by) => (end, 数, @if, Veto) = (long.MinValue + 1, by, by == -2, Math.Min(Veto + 2, 1));
}

[Environment]
public partial class Tally
{
    [Between(0, 2)] public int Count { get; set; }
}

/// <summary>Has no state of its own.</summary>
[Template]
public partial class Stateless
{
    [Async]
    void Count(Tally tally) => tally.Count = Math.Min(tally.Count + 1, 2);
}

/// <summary>Faults in a system of three or more.</summary>
[Template]
public partial class CountsOnce
{
    public bool Counted { get; private set; }
    public bool IsNew => !Counted;
    public int Share => 1 / (Counted ? 0 : 1);

    [Async(When = nameof(IsNew))]
    void Count(Tally tally) => (Counted, tally.Count) = (true, tally.Count + 1);
}

[Template]
public partial class LongCounter
{
    [Between(0, 1_999)] public int Count { get; private set; }

    [Async]
    void Tick() => Count = (Count + 1) % 2_000;
}

using System.Diagnostics;
using static System.FormattableString;

namespace PiisDsl.Running;

/// <summary>A limit stopped the work. The message says which, and how to raise it.</summary>
internal class LimitException(string reason) : Exception(reason);

/// <summary>Unlike other limits, this one ends all jobs of a verification.</summary>
internal sealed class TimeLimitException(string reason) : LimitException(reason);

/// <summary>The limits of one verification: the caller's options, then the spec's own, then the defaults.</summary>
internal sealed class Limits
{
    public const int MostAgents = 10_000;
    public const int DefaultSearchSize = 8;

    const int CheapSearchSize = 32;
    const int DefaultSeconds = 60;
    const int DefaultMegabytes = 2048;
    const int DefaultLocalStates = 5_000_000;

    public Limits(VerifyOptions? options, SpecAttribute? spec)
    {
        // Someone who steps through a replay should not be cut off.
        var defaultTime = Debugger.IsAttached ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(DefaultSeconds);
        var time = options?.TimeLimit ?? (IfSet(spec?.TimeLimitSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : defaultTime);
        Time = time == Timeout.InfiniteTimeSpan ? TimeSpan.MaxValue : time;
        Megabytes = options?.MemoryLimitMegabytes ?? IfSet(spec?.MemoryLimitMegabytes) ?? DefaultMegabytes;
        LocalStates = options?.MaxLocalStates ?? IfSet(spec?.MaxLocalStates) ?? DefaultLocalStates;
        MaxAgents = options?.MaxAgents ?? IfSet(spec?.MaxAgents);

        Require(Time >= TimeSpan.Zero, "TimeLimit must not be negative.");
        Require(Megabytes >= 1, "MemoryLimitMegabytes must be at least 1.");
        Require(LocalStates >= 1, "MaxLocalStates must be at least 1.");
        if (MaxAgents is { } most)
            Require(most is >= 1 and <= MostAgents, Invariant($"MaxAgents must be between 1 and {MostAgents:N0}."));

        void Require(bool isSensible, string complaint)
        {
            if (!isSensible)
                throw new ArgumentOutOfRangeException(nameof(options), complaint);
        }
    }

    public TimeSpan Time { get; }

    public int Megabytes { get; }

    public long Bytes => (long)Megabytes << 20;

    public int LocalStates { get; }

    public int? MaxAgents { get; }

    /// <summary>The largest system to search where no cutoff says when to stop.</summary>
    public int SearchSize(int smallest) => MaxAgents ?? Math.Max(DefaultSearchSize, smallest + 2);

    /// <summary>No search goes beyond this size.</summary>
    public int LargestSearchSize(int smallest) => Math.Max(SearchSize(smallest), CheapSearchSize);

    /// <summary>Unless the caller has set a size, a method may go beyond <see cref="SearchSize"/> while it has spent little.</summary>
    public bool AllowsSize(int total, int smallest, long spent) =>
        total <= SearchSize(smallest) || (MaxAgents is null && total <= CheapSearchSize && spent < Work.Second);

    public TimeLimitException OutOfTime(string doing) => new(
        Invariant($"The time limit of {Time.TotalSeconds:0.###} s ran out while {doing}. Raise TimeLimit (TimeLimitSeconds on a [Spec])."));

    public LimitException OutOfMemory(string doing) =>
        new(Invariant($"The memory limit of {Megabytes} MB was reached while {doing}. Raise MemoryLimitMegabytes."));

    /// <summary>More time is no cure for this.</summary>
    public LimitException StuckIn(string call) => new(
        Invariant($"The time limit of {Time.TotalSeconds:0.###} s ran out while running {call}, which may never return. ")
        + "Make it end, or keep it from that state with a guard.");

    public LimitException TooManyLocalStates(string subject) => new(
        Invariant($"{subject} has more than {LocalStates:N0} local states. Narrow the ranges of its fields, or raise MaxLocalStates."));

    public static LimitException TooManyEntries(int agents, int most) => new(
        Invariant($"With {agents:N0} agents, the collections can hold more than {most:N0} different items. ") +
        "Put fewer agents or values into an item, or check a smaller system.");

    /// <summary>In a model that refers to agents there are no tables to fall back on.</summary>
    public static LimitException BeyondProgram(string call) => new(
        $"A state is reached from which the checker cannot follow {call}. Change that code, or keep it from that state with a guard.");

    static int? IfSet(int? value) => value == 0 ? null : value;
}

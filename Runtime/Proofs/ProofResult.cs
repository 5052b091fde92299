using System.Numerics;
using PiisDsl.Counters;
using PiisDsl.Traces;

namespace PiisDsl.Proofs;

/// <summary>What a proof method found, as data. Reports put it into words.</summary>
internal abstract record ProofResult;

/// <param name="States">The size of the structure on which the argument rests.</param>
internal sealed record Proved(Argument Argument, BigInteger States) : ProofResult;

/// <param name="Trace">It has been replayed.</param>
/// <param name="States">The reachable states of its system.</param>
internal sealed record Refuted(Trace Trace, BigInteger States) : ProofResult
{
    /// <summary>No system with fewer agents violates the goal.</summary>
    public bool IsSmallest { get; init; }

    public int? Cutoff { get; init; }

    /// <summary>The search stopped at the violation, so the system may have more states.</summary>
    public bool IsPartial { get; init; }
}

internal sealed record Unsettled(Obstacle Obstacle) : ProofResult
{
    /// <summary>What stood in the way of counter abstraction, whether or not a limit ended the search later.</summary>
    public AbstractRun? Run { get; init; }
}

/// <summary>Why a goal holds.</summary>
internal abstract record Argument;

/// <summary>Every system of one size was checked, or one split of it.</summary>
internal sealed record OneSize(int Total, int[]? Split = null) : Argument;

internal sealed record ByCutoff(int Cutoff) : Argument;

internal sealed record ByViews(int Size) : Argument;

/// <summary>The size of the proof is its number of lemmas.</summary>
internal sealed record ByLemmas(int ViewSize) : Argument;

internal sealed record ByCounters(Precision Precision) : Argument;

/// <summary>Why a goal was neither proved nor refuted.</summary>
internal abstract record Obstacle;

/// <param name="Message">Names the limit, and says how to raise it.</param>
internal sealed record LimitReached(string Message) : Obstacle;

internal sealed record CutoffAboveMaxAgents(int Cutoff) : Obstacle;

internal sealed record CutoffAboveAnySystem : Obstacle;

/// <summary>Under fairness, a violation of the formula could need any number of agents that refuse sync actions.</summary>
internal sealed record NoFairCutoff : Obstacle;

/// <param name="Size">The largest that was tried.</param>
internal sealed record ViewsTooCoarse(int Size) : Obstacle;

/// <summary>Views were too coarse, and so were counters.</summary>
internal sealed record CountersTooCoarse : Obstacle
{
    /// <summary>What stood in the way of the last attempt that was completed.</summary>
    public AbstractRun? Run { get; init; }

    /// <summary>Or else why that attempt could not follow the code, as a clause without a full stop.</summary>
    public string? GaveUp { get; init; }

    /// <summary>The model's code compares counts of agents, so any size may behave in a new way.</summary>
    public bool CountsAgents { get; init; }

    /// <summary>A later attempt would have taken more work than the sizes searched allow.</summary>
    public bool HasRunOutOfWork { get; init; }
}

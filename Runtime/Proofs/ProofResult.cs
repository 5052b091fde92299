using System.Numerics;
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

internal sealed record Unsettled(Obstacle Obstacle) : ProofResult;

/// <summary>Why a goal holds.</summary>
internal abstract record Argument;

/// <summary>Every system of one size was checked, or one split of it.</summary>
internal sealed record OneSize(int Total, int[]? Split = null) : Argument;

internal sealed record ByCutoff(int Cutoff) : Argument;

internal sealed record ByViews(int Size) : Argument;

/// <summary>The size of the proof is its number of lemmas.</summary>
internal sealed record ByLemmas(int ViewSize) : Argument;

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

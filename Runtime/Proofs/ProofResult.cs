using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Traces;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>What a proof method found, as data. Reports put it into words.</summary>
internal abstract record ProofResult;

/// <param name="States">The size of the structure on which the argument rests.</param>
/// <param name="Invariant">What the proof says of all systems larger than those that it looked at; null if it speaks of none.</param>
internal sealed record Proved(Argument Argument, BigInteger States, Vacuity Vacuity, IInvariant? Invariant) : ProofResult
{
    /// <summary>Systems that have no initial state.</summary>
    public List<int[]> EmptySystems { get; init; } = [];

    /// <summary>If integers have no range, the model with windows on which real objects are held against the proof.</summary>
    public Behaviour? Derived { get; init; }

    /// <summary>The model of whose states the invariant speaks, if that is yet another.</summary>
    public Behaviour? Windowed { get; init; }

    /// <summary>What it has shown each integer without a range to be.</summary>
    public List<IntegerRole> Integers { get; init; } = [];

    /// <summary>The argument is about the model with summaries in place of its lists.</summary>
    public bool IsOnSummaries { get; init; }
}

/// <param name="Agents">The system that violates the goal.</param>
/// <param name="States">Its reachable states.</param>
internal sealed record Refuted(int[] Agents, BigInteger States) : ProofResult
{
    /// <summary>It has been replayed. Null if a limit was hit first.</summary>
    public Trace? Trace { get; init; }

    /// <summary>Names the limit that was hit after the violation was known, if one was.</summary>
    public string? Limit { get; init; }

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

    /// <summary>The time ran out when there was only a violation left to find.</summary>
    public bool IsCutShort { get; init; }
}

/// <summary>Why a goal holds.</summary>
/// <param name="Agents">The size of the systems or views that it has looked at.</param>
internal abstract record Argument(int Agents);

/// <summary>Every system of one size was checked, or one split of it.</summary>
internal sealed record OneSize(int Agents, int[]? Split = null) : Argument(Agents)
{
    public IEnumerable<int[]> Systems(ModelShape model, Goal goal) => Split is null ? Sizes.Splits(model, goal.Smallest, Agents) : [Split];
}

internal sealed record ByCutoff(int Agents) : Argument(Agents);

internal sealed record ByViews(int Agents) : Argument(Agents);

/// <summary>The size of the proof is its number of lemmas.</summary>
internal sealed record ByLemmas(int Agents) : Argument(Agents)
{
    /// <summary>The one size that was asked about, if it was.</summary>
    public OneSize? Only { get; init; }
}

/// <summary>One size was checked with intervals for its integers.</summary>
internal sealed record ByIntervals(OneSize Size) : Argument(Size.Agents);

internal sealed record ByCounters(Precision Precision, int Agents) : Argument(Agents);

/// <summary>Why a goal was neither proved nor refuted.</summary>
internal abstract record Obstacle;

/// <param name="Message">Names the limit, and says how to raise it.</param>
internal sealed record LimitReached(string Message) : Obstacle;

internal sealed record CutoffAboveMaxAgents(int Cutoff) : Obstacle;

internal sealed record CutoffAboveAnySystem : Obstacle;

/// <summary>Under fairness, a violation of the formula could need any number of agents that refuse sync actions.</summary>
internal sealed record NoFairCutoff : Obstacle;

/// <summary>The method has nothing to tell that another does not tell better.</summary>
internal sealed record NothingFound : Obstacle;

internal sealed record ViewsTooCoarse : Obstacle;

internal sealed record SummariesTooCoarse : Obstacle;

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

using PiisDsl.Counters;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>What the methods of one verification have found so far.</summary>
internal sealed record Findings(Vacuity Vacuity)
{
    /// <summary>What has played no part in the systems that were checked.</summary>
    public Vacuity Vacuity { get; set; } = Vacuity;

    /// <summary>The goal holds, and nothing faults, in every system of up to this many agents.</summary>
    public int CheckedUpTo { get; set; }

    /// <summary>One of those systems has an initial state.</summary>
    public bool HasStarted { get; set; }

    /// <summary>No further system will be checked.</summary>
    public bool IsSearchOver { get; set; }

    /// <summary>The account of the search for a violation. It can be read only in a test of <see cref="Attempt.Await"/>.</summary>
    public Job? Search { get; set; }

    /// <summary>Views of up to this many agents are too coarse.</summary>
    public int FailedViewSize { get; set; }

    /// <summary>What last stood in the way of some counter abstraction. It is only for a verification that the clock ends.</summary>
    public AbstractRun? Obstruction { get; set; }

    /// <summary>The first guess at the integers without a range. It is only for a verification that ends without a proof.</summary>
    public IntegersUnproved? Integers { get; set; }

    /// <summary>A violation that is certain, whether or not its run has been built.</summary>
    public Refuted? Violation { get; set; }

    /// <summary>Why there will be no proof, however long the search for a violation goes on.</summary>
    public Obstacle? Obstacle { get; set; }
}

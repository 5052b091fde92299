using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>
/// The contract of every method, the search for a violation included: an <see cref="Attempt"/> in, and an invariant, a run or an obstacle
/// out. A method counts its work with its job, reads no clock, and changes nothing that another can see but the <see cref="Findings"/>.
/// </summary>
internal sealed record ProofMethod(Func<Attempt, ProofResult> Run)
{
    /// <inheritdoc cref="Worker.Share"/>
    public double Share { get; init; } = 1;

    /// <inheritdoc cref="Worker.Delay"/>
    public long Delay { get; init; }

    /// <summary>It gets no turn before the findings pass this test, or the search is over.</summary>
    public Func<Findings, bool> StartsWhen { get; init; } = _ => true;
}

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

    /// <summary>A violation that is certain, whether or not its run has been built.</summary>
    public Refuted? Violation { get; set; }

    /// <summary>Why there will be no proof, however long the search for a violation goes on.</summary>
    public Obstacle? Obstacle { get; set; }
}

/// <summary>One method's try at a goal: a model of its own, whose job is its budget, and a view of what the others have found.</summary>
internal sealed class Attempt(ActiveModel model, Goal goal, Findings findings)
{
    public ActiveModel Model => model;

    public Goal Goal => goal;

    public Job Job => model.Job;

    /// <summary>The fewest agents that the goal speaks of.</summary>
    public int Smallest => Sizes.Total(goal.Smallest);

    /// <summary>Only to write to. Others are writing too, so what a reader saw would depend on their speed.</summary>
    public Findings Published => findings;

    /// <summary>The findings as they were when it last asked for them.</summary>
    public Findings Known { get; private set; } = findings with { };

    /// <summary>Waits until all systems of up to a size have been checked, and one of them starts. False if that will never be.</summary>
    public bool AwaitSize(int size)
    {
        if (!IsChecked(Known))
            Await(IsChecked);
        return IsChecked(Known);

        bool IsChecked(Findings known) => known.HasStarted && known.CheckedUpTo >= size;
    }

    /// <summary>Ends the turn, and goes on once the findings pass a test or the search ends. They are then <see cref="Known"/>.</summary>
    public void Await(Func<Findings, bool> test) => Job.Yield(When(test));

    /// <summary>The same as a condition for the scheduler.</summary>
    public Func<bool> When(Func<Findings, bool> test) => () =>
    {
        Known = findings with { };
        return Known.IsSearchOver || test(Known);
    };
}

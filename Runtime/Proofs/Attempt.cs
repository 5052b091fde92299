using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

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

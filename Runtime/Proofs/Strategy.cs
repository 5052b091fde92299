using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>Picks the methods for a goal that has no cutoff, and gives each its share of the work.</summary>
internal static class Strategy
{
    // The share of a method that is likely to be the first to succeed, and that of one which is unlikely to. Views have 1.
    const double Favourite = 8;
    const double LongShot = 1.0 / 8;

    // A goal that needs counting has no hope without the coarsest counts.
    const int BudgetFactorOfCoarsest = 8;

    /// <summary>Of several methods that succeed in the same round, the first counts.</summary>
    /// <param name="declared">Gives the goals that the model's specs expect to hold, if this is one of them.</param>
    public static IEnumerable<ProofMethod> For(Behaviour behaviour, Goal goal, Func<List<Goal>> declared, bool prefersLemmas)
    {
        bool suitsLemmas = LemmaProof.Suits(behaviour, goal);
        if (suitsLemmas && (LemmaProof.IsWide(behaviour.Shape) || prefersLemmas))
            yield return new(attempt => LemmaProof.Quickly(attempt, declared())) { Share = prefersLemmas ? int.MaxValue : 2 * Favourite };
        yield return new(ViewProof.Run);
        foreach (var counting in behaviour.Shape.HasTopology || behaviour.Shape.HasKeyedFields ? [] : CountingMethods(behaviour, goal))
            yield return counting;

        // Lemmas prove no more than views do, so they wait until views turn out to be costly.
        if (suitsLemmas)
            yield return new(LemmaProof.Patiently) { Share = Favourite, Delay = Work.Second / 2 };
        yield return new(ViolationSearch.Run) { Share = LongShot };
    }

    /// <summary>Each abstraction gets a quarter of the share of the one before it.</summary>
    static IEnumerable<ProofMethod> CountingMethods(Behaviour behaviour, Goal goal)
    {
        bool isNeeded = CounterProof.IsNeeded(behaviour, goal);
        int smallest = Sizes.Total(goal.Smallest);
        double share = isNeeded ? Favourite / 2 : LongShot;
        foreach (var precision in CounterProof.CoarsePrecisions(behaviour, goal))
        {
            int budgetFactor = isNeeded && !precision.FollowsNamedAgents ? BudgetFactorOfCoarsest : 1;
            yield return new(attempt => CounterProof.Run(attempt, [precision], budgetFactor)) { Share = share, StartsWhen = IsDue };
            share /= 4;
        }

        yield return new(attempt => CounterProof.Run(attempt, CounterProof.FinePrecisions)) { Share = share, StartsWhen = IsDue };

        // Views are the better tool for a plain invariant, so they get to fail twice, or to take long.
        bool IsDue(Findings known) =>
            known.CheckedUpTo >= smallest && (isNeeded || known.FailedViewSize > smallest || known.Search?.Spent >= Work.Second / 8);
    }
}

using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>Runs some methods side by side on one goal, until one of them settles it or all have given up.</summary>
internal sealed class Portfolio(Behaviour behaviour, Goal goal, Supervisor supervisor)
{
    // The share of a method that is unlikely to be the best, beside one that is likely to.
    const double LongShot = 1.0 / 16;

    public Findings Findings { get; } = new(Vacuity.Of(behaviour.Linked, goal));

    /// <summary>The methods for a goal without a cutoff. Of several that succeed in the same round, the first counts.</summary>
    public IEnumerable<ProofMethod> ForEverySize()
    {
        bool suitsLemmas = LemmaProof.Suits(behaviour, goal);
        if (suitsLemmas && (LemmaProof.IsWide(behaviour.Shape) || supervisor.Options.PrefersLemmas))
            yield return new(LemmaProof.Quickly) { Share = supervisor.Options.PrefersLemmas ? int.MaxValue : 1 / LongShot };
        yield return new(ViewProof.Run);

        // Views are the better tool for a plain invariant.
        if (Abstraction.Suits(behaviour.Shape) && CounterProof.IsNeeded(behaviour, goal))
            yield return new(CounterProof.Run) { Share = 2 };
        else if (Abstraction.Suits(behaviour.Shape))
            yield return new(CounterProof.Run) { Share = LongShot, Delay = Work.Second / 16 };

        // Lemmas prove no more than views do, so they wait until views turn out to be costly.
        if (suitsLemmas)
            yield return new(LemmaProof.Patiently) { Share = 4, Delay = Work.Second / 2 };
        yield return new(ViolationSearch.Run) { Share = 0.5 };
    }

    /// <param name="methods">The last is the one that checks concrete systems.</param>
    /// <param name="stateBits">Of the largest structure that any of them builds.</param>
    public ProofResult Run(List<ProofMethod> methods, long stateBits)
    {
        var results = new ProofResult?[methods.Count];
        var workers = methods.Select(WorkerOf).ToList();

        // Code that the checker has not read need not be safe on several threads.
        int mostCores = behaviour.IsLowered(goal.Readings) && behaviour.HasAllConstructors ? supervisor.Options.MostCores : 1;
        try
        {
            var winner = Scheduler.Run(workers, mostCores, worker => results[workers.IndexOf(worker)] is not Unsettled);
            return winner is null ? BestObstacle(results) : results[workers.IndexOf(winner)]!;
        }
        catch (LimitException limit)
        {
            bool onlySearches = methods.Count > 1 ? results.SkipLast(1).All(result => result is Unsettled) : Findings.Obstacle is not null;
            if (Findings.Violation is null && limit is TimeLimitException && onlySearches)
                return BestObstacle(results) with { IsCutShort = true };
            return AtLimit(limit);
        }

        Worker WorkerOf(ProofMethod method, int index)
        {
            // What earlier specs have left would change a method's work, and with it which method comes first.
            var model = new ActiveModel(behaviour, new Job(supervisor)) { RecallsExplorations = methods.Count == 1 };
            var attempt = new Attempt(model, goal, Findings);
            return new Worker(model.Job, stateBits, () => results[index] = Run(method, attempt, isSearch: index == methods.Count - 1))
            {
                Share = method.Share,
                Delay = method.Delay,
            };
        }
    }

    ProofResult Run(ProofMethod method, Attempt attempt, bool isSearch)
    {
        try
        {
            return method.Run(attempt);
        }
        catch (LimitException limit) when (limit is not TimeLimitException)
        {
            return isSearch ? AtLimit(limit) : new Unsettled(new LimitReached(limit.Message));
        }
    }

    ProofResult AtLimit(LimitException limit) => Findings.Violation is { } violation
        ? violation with { Limit = violation.Trace is null ? limit.Message : null }
        : new Unsettled(new LimitReached(limit.Message)) { Run = Findings.Obstruction };

    /// <summary>The obstacle that tells most: a limit that can be raised, or else what the strongest method has run into.</summary>
    Unsettled BestObstacle(ProofResult?[] results)
    {
        var obstacles = results.OfType<Unsettled>().Select(result => result.Obstacle).Prepend(Findings.Obstacle);
        return new Unsettled(obstacles.MaxBy(Rank)!) { Run = Findings.Obstruction };

        static int Rank(Obstacle? obstacle) => obstacle switch
        {
            null or NothingFound => 0,
            CountersTooCoarse => 2,
            LimitReached => 3,
            _ => 1,
        };
    }
}

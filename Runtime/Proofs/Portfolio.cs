using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>Runs some methods side by side on one goal, until one of them settles it or all have given up.</summary>
internal sealed class Portfolio(Behaviour behaviour, Goal goal, Supervisor supervisor)
{
    // The share of a method that is likely to be the first to succeed, and that of one which is unlikely to.
    const double Favourite = 8;
    const double LongShot = 1.0 / 8;

    public Findings Findings { get; } = new(Vacuity.Of(behaviour.TransitionSystem, goal));

    /// <summary>The work of the method that has settled the goal.</summary>
    public long WorkOfWinner { get; private set; }

    /// <summary>The methods for a goal without a cutoff. Of several that succeed in the same round, the first counts.</summary>
    /// <param name="declared">Gives the goals that the model's specs expect to hold, if this is one of them.</param>
    public IEnumerable<ProofMethod> ForEverySize(Func<List<Goal>> declared)
    {
        bool suitsLemmas = LemmaProof.Suits(behaviour, goal), prefersLemmas = supervisor.Options.PrefersLemmas;
        if (suitsLemmas && (LemmaProof.IsWide(behaviour.Shape) || prefersLemmas))
            yield return new(attempt => LemmaProof.Quickly(attempt, declared())) { Share = prefersLemmas ? int.MaxValue : 2 * Favourite };
        yield return new(ViewProof.Run);
        foreach (var counting in Abstraction.Suits(behaviour.Shape) ? CountingMethods() : [])
            yield return counting;

        // Lemmas prove no more than views do, so they wait until views turn out to be costly.
        if (suitsLemmas)
            yield return new(LemmaProof.Patiently) { Share = Favourite, Delay = Work.Second / 2 };
        yield return new(ViolationSearch.Run) { Share = LongShot };
    }

    /// <param name="methods">The last is the one that checks concrete systems.</param>
    /// <param name="stateBits">Of the largest structure that any of them builds.</param>
    public ProofResult Run(List<ProofMethod> methods, long stateBits)
    {
        var results = new ProofResult?[methods.Count];
        var workers = methods.Select(WorkerOf).ToList();
        int mostCores = methods.Count > 1 && behaviour.IsThreadSafe(goal.Readings) ? supervisor.Options.MostCores : 1;
        try
        {
            var winner = Scheduler.Run(workers, mostCores, worker => results[workers.IndexOf(worker)] is not Unsettled);
            WorkOfWinner = winner?.Job.Spent ?? 0;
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
                Awaited = attempt.When(method.StartsWhen),
            };
        }
    }

    IEnumerable<ProofMethod> CountingMethods()
    {
        // A goal that needs counting has no hope without the coarsest counts.
        bool isNeeded = CounterProof.IsNeeded(behaviour, goal);
        int smallest = Sizes.Total(goal.Smallest);
        double share = isNeeded ? Favourite / 2 : LongShot;
        foreach (var precision in CounterProof.CoarsePrecisions(behaviour, goal))
        {
            int budgetFactor = isNeeded && !precision.FollowsNamedAgents ? (int)Favourite : 1;
            yield return new(attempt => CounterProof.Run(attempt, [precision], budgetFactor)) { Share = share, StartsWhen = IsDue };
            share /= 4;
        }

        yield return new(attempt => CounterProof.Run(attempt, CounterProof.FinePrecisions)) { Share = share, StartsWhen = IsDue };

        // Views are the better tool for a plain invariant, so they get to fail twice, or to take long.
        bool IsDue(Findings known) =>
            known.CheckedUpTo >= smallest && (isNeeded || known.FailedViewSize > smallest || known.Search?.Spent >= Work.Second / 8);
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

    ProofResult AtLimit(LimitException limit)
    {
        if (Findings.Violation is { } violation)
            return violation with { Limit = limit.Message };
        return new Unsettled(new LimitReached(limit.Message)) { Run = Findings.Obstruction };
    }

    /// <summary>The obstacle that tells most: a limit that can be raised, or else what the strongest method has run into.</summary>
    Unsettled BestObstacle(ProofResult?[] results)
    {
        var obstacles = results.OfType<Unsettled>().Select(result => result.Obstacle).ToList();
        var counts = obstacles.OfType<CountersTooCoarse>().ToList();
        var finest = counts.FindLast(each => each.Run is not null || each.GaveUp is not null) ?? counts.LastOrDefault();
        var obstacle = obstacles.Find(each => each is LimitReached)
            ?? (finest is null ? null : finest with { HasRunOutOfWork = counts.Exists(each => each.HasRunOutOfWork) })
            ?? Findings.Obstacle
            ?? obstacles.First(each => each is not NothingFound);
        return new Unsettled(obstacle) { Run = finest?.Run };
    }
}

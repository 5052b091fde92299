using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>Runs some methods side by side on one goal, until one of them settles it or all have given up.</summary>
internal sealed class Portfolio(Behaviour behaviour, Goal goal, Supervisor supervisor)
{
    public Findings Findings { get; } = new(Vacuity.Of(behaviour.TransitionSystem, goal));

    /// <summary>The work of the method that has settled the goal.</summary>
    public long WorkOfWinner { get; private set; }

    /// <summary>The method that runs these on a model which it has derived, if one does.</summary>
    public Attempt? Host { get; init; }

    /// <param name="methods">The last is the one that checks concrete systems.</param>
    /// <param name="stateBits">Of the largest structure that any of them builds.</param>
    public ProofResult Run(List<ProofMethod> methods, long stateBits)
    {
        var results = new ProofResult?[methods.Count];
        var workers = methods.Select(WorkerOf).ToList();
        int mostCores = methods.Count > 1 && behaviour.IsThreadSafe(goal.Readings) ? supervisor.Options.MostCores : 1;
        try
        {
            var winner = Scheduler.Run(workers, mostCores, worker => results[workers.IndexOf(worker)] is not Unsettled, Host?.Job);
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

    /// <summary>A violation that is known stands, with or without its run.</summary>
    ProofResult AtLimit(LimitException limit)
    {
        var refuted = Findings.Violation is { } violation ? violation with { Limit = limit.Message } : null;
        return refuted is null ? new Unsettled(new LimitReached(limit.Message)) { Run = Findings.Obstruction } : refuted;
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
            ?? obstacles.Find(each => each is not NothingFound)
            ?? new NothingFound();
        return new Unsettled(obstacle) { Run = finest?.Run };
    }
}

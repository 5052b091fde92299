using System.Collections.Concurrent;
using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Proofs;
using PiisDsl.Running;
using PiisDsl.Structures;
using PiisDsl.Validation;

namespace PiisDsl.Numbers;

/// <summary>
/// Looks for a violation on real values, in ever larger systems and ever wider windows. It always does next what it expects to cost least.
/// </summary>
/// <param name="size">Null for every size.</param>
internal sealed class WindowSearch(OneSize? size)
{
    // A system is left once an exploration has cost this much. Deep bugs seldom need many agents.
    const long WorkForSmallSystem = 4 * Work.Second;
    const long WorkForLargerSystem = Work.Second / 4;
    const long WorkForFewerAgents = Work.Second / 16;

    readonly ConcurrentDictionary<int, Windows> settled = [];
    readonly List<Probe> probes = [];
    readonly List<int[]> empty = [];
    Attempt attempt = null!;
    Vacuity vacuity = null!;
    BigInteger states;

    /// <summary>For a size that has been checked, the windows that hold it and all smaller ones.</summary>
    public Windows WindowsUpTo(int checkedSize) => settled[checkedSize];

    public ProofResult Run(Attempt attempt)
    {
        (this.attempt, vacuity) = (attempt, attempt.Known.Vacuity);
        attempt.Published.Search = attempt.Job;
        try
        {
            return Search(Probe.FirstWindows(attempt.Model.Behaviour, attempt.Goal, attempt.Job));
        }
        finally
        {
            attempt.Published.IsSearchOver = true;
        }
    }

    ProofResult Search(Windows first)
    {
        int total = size?.Agents ?? attempt.Smallest;
        for (long costOfLargest = 0; ; attempt.Job.Yield(null))
        {
            var cheapest = probes.Where(IsOpen).MinBy(probe => probe.Cost);
            bool mayGrow = size is null ? attempt.Job.Limits.AllowsSize(total, attempt.Smallest, attempt.Job.Spent) : probes.Count == 0;
            bool grows = mayGrow && !(cheapest?.Cost < 2 * costOfLargest);
            if (!grows && cheapest is null)
                return End(total - 1);

            List<Probe> due = grows ? AddProbes(total++, first) : [cheapest!];
            if (due.Select(Refute).FirstOrDefault(found => found is not null) is { } refuted)
                return WithFewestAgents(refuted);
            costOfLargest = grows ? due.Sum(probe => probe.Cost) : costOfLargest;
            Publish(first);
        }
    }

    /// <summary>A smaller system may need wider windows for the same bug, so each gets some more work.</summary>
    Refuted WithFewestAgents(Refuted refuted)
    {
        long work = Math.Max(attempt.Job.Spent, WorkForFewerAgents);
        foreach (var probe in probes.TakeWhile(probe => Sizes.Total(probe.Agents) < Sizes.Total(refuted.Agents)))
        {
            Refuted? smaller = null;
            attempt.Job.TryWithin(work, () =>
            {
                while (smaller is null && IsOpen(probe))
                    smaller = Refute(probe);
            });
            if (smaller is not null)
                return smaller;
        }

        return refuted with { IsSmallest = AreSmallerComplete(refuted.Agents) };
    }

    bool AreSmallerComplete(int[] agents) =>
        size is null && probes.TrueForAll(probe => probe.IsComplete || Sizes.Total(probe.Agents) >= Sizes.Total(agents));

    bool IsOpen(Probe probe) => probe is { IsComplete: false, IsExhausted: false }
        && probe.Cost < (size is not null || Sizes.Total(probe.Agents) <= attempt.Smallest + 1 ? WorkForSmallSystem : WorkForLargerSystem);

    /// <summary>What holds the smaller systems is a good start for a larger one.</summary>
    List<Probe> AddProbes(int total, Windows first)
    {
        var (shape, goal) = (attempt.Model.Shape, attempt.Goal);
        var windows = probes.FindLast(probe => probe.IsComplete)?.Windows ?? first;
        var systems = size?.Systems(shape, goal) ?? Sizes.Splits(shape, goal.Smallest, total);
        List<Probe> added = [.. systems.Select(agents => new Probe(agents, windows, attempt.Job))];
        probes.AddRange(added);
        return added;
    }

    Refuted? Refute(Probe probe)
    {
        Refuted? refuted = null;
        probe.Explore(attempt.Goal, (system, isComplete) =>
        {
            if (!isComplete && !PartShowsViolations(attempt.Goal))
                return;
            var check = GoalCheck.Run(system, attempt.Goal, withSyncFairness: true);
            if (check.Holds)
                NoteSatisfied(check, system, isComplete);
            else
                refuted = Explain(check, system, isComplete);
        });
        return refuted;
    }

    /// <summary>That a run does not exist, or that no action is enabled, could be due to the values that were left out.</summary>
    static bool PartShowsViolations(Goal goal) =>
        (goal as FormulaGoal)?.Sentence.Body.Nodes().Exists(node => node is Negation or Deadlock { NegatesText: false }) != true;

    void NoteSatisfied(GoalCheck check, ConcreteSystem system, bool isComplete)
    {
        int[] agents = system.Order.Family.Agents;
        attempt.Published.HasStarted |= !system.Initial.IsEmpty;
        if (!isComplete)
            return;
        vacuity = vacuity.On(system.Model.TransitionSystem).After(check).On(attempt.Model.TransitionSystem);
        states += system.CountStates();
        if (system.Initial.IsEmpty)
            empty.Add(agents);
        else if (Sizes.Total(agents) == Sizes.Total(probes[0].Agents))
            new DiagramCheck(system.Relations, attempt.Goal.Readings).Run();
    }

    Refuted Explain(GoalCheck violated, ConcreteSystem system, bool isComplete)
    {
        int[] agents = system.Order.Family.Agents;
        attempt.Job.TurnEnd = long.MaxValue;
        var refuted = attempt.Published.Violation = new Refuted(agents, system.CountStates())
        {
            IsPartial = !isComplete,
            IsSmallest = AreSmallerComplete(agents),
        };
        var trace = Violations.Shortest(violated) ?? Violations.Copied(system.Model, attempt.Goal, agents);
        return attempt.Published.Violation = refuted with { Trace = trace };
    }

    void Publish(Windows windows)
    {
        foreach (var ofSize in probes.GroupBy(probe => Sizes.Total(probe.Agents)).TakeWhile(all => all.All(probe => probe.IsComplete)))
        {
            windows = settled.GetOrAdd(ofSize.Key, _ => ofSize.Aggregate(windows, (all, probe) => all.With(probe.Windows)));
            (attempt.Published.CheckedUpTo, attempt.Published.Vacuity) = (ofSize.Key, vacuity);
        }
    }

    ProofResult End(int largest)
    {
        if (!attempt.Published.HasStarted && probes.TrueForAll(probe => probe.IsComplete))
            throw SystemChecks.NoStart(attempt.Model.Shape, largest);
        if (size is null || !settled.TryGetValue(size.Agents, out var windows))
            return new Unsettled(new NothingFound());
        return new Proved(size, states, vacuity, Invariant: null) { EmptySystems = empty, Derived = windows.Open };
    }
}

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
    const long WorkForSmallSystem = 2 * Work.Second;
    const long WorkForLargerSystem = Work.Second / 4;
    const long WorkForFewerAgents = Work.Second / 16;
    const int MostDiagramChecks = 3;

    readonly ConcurrentDictionary<int, Windows> settled = [];
    readonly List<Probe> probes = [];
    readonly List<int[]> empty = [];
    Attempt attempt = null!;
    Vacuity vacuity = null!;
    BigInteger states;
    Windows? violating;
    int diagramChecks;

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
            var cheapest = probes.Where(IsOpen).MinBy(PriceOf);
            bool grows = MayAdd(total) && (cheapest is null || PriceOf(cheapest) >= 2 * costOfLargest * (total - attempt.Smallest));
            if (!grows && cheapest is null)
                return End(total - 1);

            List<Probe> due = grows ? AddProbes(total++, first) : [cheapest!];
            if (due.Select(Refute).FirstOrDefault(found => found is not null) is { } refuted)
                return WithFewestAgents(refuted);
            costOfLargest = grows ? due.Sum(probe => probe.Cost) : costOfLargest;
            Publish(first);
        }
    }

    /// <summary>A smaller system may have the same bug within the same windows or wider ones.</summary>
    Refuted WithFewestAgents(Refuted refuted)
    {
        long work = Math.Max(attempt.Job.Spent, WorkForFewerAgents);
        var smaller = probes.Where(probe => !probe.IsComplete && Sizes.Total(probe.Agents) < Sizes.Total(refuted.Agents)).Reverse();
        foreach (var ofSize in smaller.GroupBy(probe => Sizes.Total(probe.Agents)).ToList())
        {
            Refuted? found = null;
            attempt.Job.TryWithin(work, () => found = ofSize.Select(RefuteAgain).FirstOrDefault(each => each is not null));
            if (found is null)
                break;
            refuted = found;
        }

        return refuted with { IsSmallest = AreSmallerComplete(refuted.Agents) };
    }

    Refuted? RefuteAgain(Probe probe)
    {
        probe.Windows = violating!;
        var refuted = Refute(probe);
        return refuted is null && IsOpen(probe) ? Refute(probe) : refuted;
    }

    bool AreSmallerComplete(int[] agents) =>
        size is null && probes.TrueForAll(probe => probe.IsComplete || Sizes.Total(probe.Agents) >= Sizes.Total(agents));

    /// <summary>Each further agent makes wider windows four times less urgent, up to a point.</summary>
    long PriceOf(Probe probe) => probe.Cost << Math.Min(2 * (Sizes.Total(probe.Agents) - Sizes.Total(probes[0].Agents)), 6);

    /// <summary>Only finite systems are cheap enough to go beyond the usual size.</summary>
    bool MayAdd(int total)
    {
        long spent = probes.TrueForAll(probe => probe.IsComplete) ? attempt.Job.Spent : long.MaxValue;
        return size is null ? attempt.Job.Limits.AllowsSize(total, attempt.Smallest, spent) : probes.Count == 0;
    }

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
            // That a run does not exist, or that no action is enabled, could be due to the values that were left out.
            if (!isComplete && !attempt.Goal.IsUniversal)
                return;
            var check = GoalCheck.Run(system, attempt.Goal, withSyncFairness: true);
            if (check.Holds)
                NoteSatisfied(check, system, isComplete);
            else
                (violating, refuted) = (probe.Windows, Explain(check, system, isComplete));
        });
        return refuted;
    }

    void NoteSatisfied(GoalCheck check, ConcreteSystem system, bool isComplete)
    {
        int[] agents = system.Order.Family.Agents;
        attempt.Published.HasStarted |= !system.Initial.IsEmpty;
        if (!system.Initial.IsEmpty && diagramChecks++ < MostDiagramChecks)
            new DiagramCheck(system.Relations, attempt.Goal.Readings).Run();
        if (!isComplete)
            return;
        vacuity = vacuity.On(system.Model.TransitionSystem).After(check).On(attempt.Model.TransitionSystem);
        states += system.CountStates();
        if (system.Initial.IsEmpty)
            empty.Add(agents);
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

using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Proofs;

namespace PiisDsl.Numbers;

/// <summary>
/// Proves any goal on a finite model that has all runs of the real one. A count of agents is asked of the agents, and any other integer
/// that may grow is known exactly near its constants, and elsewhere only to be less or greater.
/// </summary>
/// <param name="size">Null for every size.</param>
internal sealed class IntervalProof(Attempt attempt, OneSize? size, long stateBits)
{
    const int MoreAgents = 3;

    readonly Goal goal = attempt.Goal;

    /// <summary>That a run exists cannot be shown on a model with more runs.</summary>
    public static bool Suits(Behaviour behaviour, Goal goal) =>
        Hypothesis.Suits(behaviour, goal) && !goal.Has(node => node is Negation);

    public ProofResult Run()
    {
        var hypothesis = new Hypothesis(attempt.Model.Behaviour, goal, attempt.Job);
        if (!StampProof.Suits(attempt.Model.Behaviour, goal))
            attempt.Published.Integers = hypothesis.Unproved(IntegerKind.Other);
        foreach (var ranged in hypothesis.Ranged())
        {
            var model = Derive(hypothesis, ranged);
            if (TrySettle(model) is not Proved proved)
                continue;
            return proved with
            {
                Vacuity = proved.Vacuity.On(attempt.Model.TransitionSystem),
                Derived = hypothesis.InWindows,
                Windowed = hypothesis.Counts.Count == 0 ? model : Shares.InOneStep(model),
                Integers = hypothesis.Roles(ranged, IntegerKind.Other),
            };
        }

        return new Unsettled(new NothingFound());
    }

    Behaviour Derive(Hypothesis hypothesis, HashSet<string> ranged)
    {
        var counted = hypothesis.Counts.Aggregate(attempt.Model.Behaviour, Shares.Replace);
        var intervals = hypothesis.Intervals;
        var model = Integers.Replace(counted, DomainOf, (_, _) => intervals);

        // Only the steps of a model that refers to agents can rest on oracles.
        return Integers.ReachingAll(model);

        Domain DomainOf(string integer) =>
            hypothesis.Counts.Find(count => count.Name == integer) is { } count ? new WindowDomain(integer, count.Bases, IsOpen: false)
            : ranged.Contains(integer) ? hypothesis.RangeOf(integer)
            : intervals;
    }

    ProofResult? TrySettle(Behaviour model)
    {
        // Lemmas and counters run the code on values, which cannot stand for many.
        var members = model.Shape.Components.SelectMany(each => each.Fields.Concat(each.Routines.SelectMany(routine => routine.Choices)));
        bool isExact = !members.Any(member => member.Domain is IntervalDomain);
        model = isExact && LemmaProof.Suits(model, goal) ? Shares.InOneStep(model) : model;
        var proofs = size is not null ? []
            : isExact ? Strategy.For(model, goal, () => [], prefersLemmas: false).SkipLast(1)
            : [new ProofMethod(ViewProof.Run)];
        try
        {
            return new Portfolio(model, goal, attempt.Job.Supervisor) { Host = attempt }.Run([.. proofs, new(CheckSystems)], stateBits);
        }
        catch (TabulationStoppedException)
        {
            // If the real model cannot start either, the search says so.
            return null;
        }
    }

    /// <summary>Gives the proofs their base cases. A violation here need not be real, so it only ends the attempt.</summary>
    ProofResult CheckSystems(Attempt inner)
    {
        var found = inner.Published;
        found.Search = inner.Job;
        try
        {
            int first = size?.Agents ?? inner.Smallest;
            for (int total = first; total <= (size?.Agents ?? Math.Min(first + MoreAgents, inner.Job.Limits.SearchSize(first))); total++)
            {
                var systems = size?.Systems(inner.Model.Shape, goal) ?? Sizes.Splits(inner.Model.Shape, goal.Smallest, total);
                if (systems.FirstOrDefault(agents => !Satisfies(agents)) is { } violating)
                    return new Refuted(violating, 0);
                found.CheckedUpTo = total;
                inner.Job.Yield(null);
            }

            return size is not null && found.HasStarted
                ? new Proved(new ByIntervals(size), 0, found.Vacuity, Invariant: null)
                : new Unsettled(new NothingFound());
        }
        finally
        {
            found.IsSearchOver = true;
        }

        bool Satisfies(int[] agents)
        {
            bool holds = false;
            ConcreteSystems.Explore(inner.Model, agents, goal, system =>
            {
                var check = Faults.Reached(system, goal).IsEmpty ? GoalCheck.Run(system, goal, withSyncFairness: true) : null;
                holds = check is { Holds: true };
                found.HasStarted |= !system.Initial.IsEmpty;
                found.Vacuity = holds ? found.Vacuity.After(check!) : found.Vacuity;
            });
            return holds;
        }
    }
}

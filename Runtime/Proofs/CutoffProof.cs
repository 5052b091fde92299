using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Relations;
using PiisDsl.Running;
using PiisDsl.Structures;

namespace PiisDsl.Proofs;

/// <summary>
/// Settles all sizes for agents that share only sync actions (Kouvaros and Lomuscio). There a violation survives adding an agent, which
/// can copy another, and survives dropping agents down to the cutoff. So the goal holds everywhere if it holds at the cutoff.
/// </summary>
internal static class CutoffProof
{
    public static ProofResult Prove(SystemChecks checks)
    {
        var (goal, limits) = (checks.Goal, checks.Model.Job.Limits);
        int smallest = Sizes.Total(goal.Smallest);
        int[]? largest = CutoffOf(checks);
        int? cutoff = largest is not null && Sizes.Total(largest) <= Limits.MostAgents ? Sizes.Total(largest) : null;

        // If no sync action needs to be forced, refusers are of no use to a violation, and the smallest system is the cutoff.
        if (goal is FormulaGoal && cutoff != smallest && checks.Satisfies(goal.Smallest, withSyncFairness: false))
            return Holds(checks, smallest);

        int limit = cutoff is { } size ? Math.Min(size, limits.MaxAgents ?? size) : limits.SearchSize(smallest);
        for (int total = smallest; total <= limit; total++)
        {
            // Small systems come first, as most violations show there. Past them, one check of a far cutoff saves those between.
            bool skipsAhead = total == Limits.DefaultSearchSize + 1 && total < limit && limit == cutoff;
            if (skipsAhead && checks.Satisfies(largest!, withSyncFairness: true))
                return Holds(checks, limit);

            var splits = Sizes.Splits(checks.Model.Shape, goal.Smallest, total).Where(split => IsWithin(split, largest));
            if (checks.Refute(splits) is { } refuted)
                return refuted with { IsSmallest = true, Cutoff = cutoff };
            checks.CheckedUpTo = total;
        }

        if (limit == cutoff)
            return Holds(checks, limit);
        if (cutoff is { } beyond)
            return new Unsettled(new CutoffAboveMaxAgents(beyond));
        return new Unsettled(largest is not null || goal is DeadlockGoal ? new CutoffAboveAnySystem() : new NoFairCutoff());
    }

    static int[]? CutoffOf(SystemChecks checks)
    {
        var model = checks.Model;
        if (checks.Goal is FormulaGoal formula)
            return Cutoff.For(formula.Sentence, model.Linked, formula.Fair);

        bool hasSureStep = false;
        if (model.Linked.CountSyncActions(includeOptional: true) > 1)
            ConcreteSystems.Explore(model, checks.Goal.Smallest, checks.Goal, system => hasSureStep = HasUnrefusedChoice(system));
        return Cutoff.ForDeadlock(model.Linked, refusable: hasSureStep ? 0 : null);
    }

    /// <summary>
    /// Every local state of any system is reached in the smallest. So a choice of a sync action that nobody refuses there is always
    /// enabled.
    /// </summary>
    static bool HasUnrefusedChoice(ConcreteSystem system)
    {
        var states = system.Bdd.Cube(system.Order.StateLevels);
        foreach (var action in system.Model.Linked.Actions)
        {
            if (!action.IsSync)
                continue;
            var refused = system.Bdd.AndExists(system.Reachable, !system.Steps.SurelyEnabled(action, null, Group.KnownStates), states);
            if (!(system.Order.Choices.Valid(action.Parameters) - refused).IsEmpty)
                return true;
        }

        return false;
    }

    static bool IsWithin(int[] agents, int[]? cutoff)
    {
        for (int template = 0; template < agents.Length; template++)
        {
            if (agents[template] > cutoff?[template])
                return false;
        }

        return true;
    }

    static Proved Holds(SystemChecks checks, int cutoff)
    {
        FixedSize.RequireStart(checks, cutoff);
        return new Proved(new ByCutoff(cutoff), checks.States);
    }
}

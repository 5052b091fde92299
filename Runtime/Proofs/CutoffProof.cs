using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Relations;
using PiisDsl.Running;
using PiisDsl.Structures;
using PiisDsl.Symbolic;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>
/// Settles all sizes for agents that share only sync actions (Kouvaros and Lomuscio). There a violation survives adding an agent, which
/// can copy another, and survives dropping agents down to the cutoff. So the goal holds everywhere if it holds at the cutoff.
/// </summary>
internal static class CutoffProof
{
    const int MostNodesOfInvariant = 1 << 16;

    public static ProofResult Run(Attempt attempt)
    {
        var (goal, limits, smallest) = (attempt.Goal, attempt.Job.Limits, attempt.Smallest);
        int[]? largest = CutoffOf(attempt);
        int? cutoff = largest is not null && Sizes.Total(largest) <= Limits.MostAgents ? Sizes.Total(largest) : null;
        int limit = cutoff is { } size ? Math.Min(size, limits.MaxAgents ?? size) : limits.SearchSize(smallest);

        // What some agents can be in together, they can be in without the others.
        ViewInvariant? invariant = null;
        var checks = new SystemChecks(attempt) { Cutoff = cutoff, WhenSatisfied = system => invariant ??= InvariantOf(system) };

        // If no sync action needs to be forced, refusers are of no use to a violation, and the smallest system is the cutoff.
        if (goal is FormulaGoal && cutoff != smallest && checks.Satisfies(goal.Smallest, withSyncFairness: false))
            return Holds(smallest);

        Obstacle obstacle = cutoff is { } beyond ? new CutoffAboveMaxAgents(beyond)
            : largest is not null || goal is DeadlockGoal ? new CutoffAboveAnySystem()
            : new NoFairCutoff();
        attempt.Published.Obstacle = limit == cutoff ? null : obstacle;
        for (int total = smallest; total <= limit; total++)
        {
            // Small systems come first, as most violations show there. Past them, one check of a far cutoff saves those between.
            bool skipsAhead = total == Limits.DefaultSearchSize + 1 && total < limit && limit == cutoff;
            if (skipsAhead && checks.Satisfies(largest!, withSyncFairness: true))
                return Holds(limit);

            var splits = Sizes.Splits(attempt.Model.Shape, goal.Smallest, total).Where(split => IsWithin(split, largest));
            if (checks.RefuteNextSize(splits, total) is { } refuted)
                return refuted;
        }

        return limit == cutoff ? Holds(limit) : new Unsettled(obstacle);

        Proved Holds(int agents)
        {
            checks.RequireStart(agents);
            return new Proved(new ByCutoff(agents), checks.States, checks.Vacuity, invariant);
        }
    }

    static ViewInvariant InvariantOf(ConcreteSystem system)
    {
        var family = Family.AtLeast(system.Model.Shape, system.Order.Family.Agents);

        // Copying a very large set would take longer than finding it did, so that is cut down to what it says of one agent.
        var unreachable = system.Bdd.TryToCircuit(!system.Reachable, MostNodesOfInvariant)
            ?? system.Bdd.ToCircuit(!system.Order.Project(system.Reachable, system.Order.Members[0]));
        return new ViewInvariant([new ForbiddenViews(family, system.Order, unreachable)]);
    }

    static int[]? CutoffOf(Attempt attempt)
    {
        var model = attempt.Model;
        if (attempt.Goal is FormulaGoal formula)
            return Cutoff.For(formula.Sentence, model.TransitionSystem, formula.Fair);

        bool hasSureStep = false;
        if (model.TransitionSystem.CountSyncActions(includeOptional: true) > 1)
            ConcreteSystems.Explore(model, attempt.Goal.Smallest, attempt.Goal, system => hasSureStep = HasUnrefusedChoice(system));
        return Cutoff.ForDeadlock(model.TransitionSystem, refusable: hasSureStep ? 0 : null);
    }

    /// <summary>
    /// Every local state of any system is reached in the smallest. So a choice of a sync action that nobody refuses there is always
    /// enabled.
    /// </summary>
    static bool HasUnrefusedChoice(ConcreteSystem system)
    {
        var states = system.Bdd.Cube(system.Order.StateLevels);
        foreach (var action in system.Model.TransitionSystem.Actions)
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
}

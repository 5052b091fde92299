using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Structures;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>Checks one goal on the concrete systems that a method asks for, and keeps what those checks have in common.</summary>
internal sealed class SystemChecks(Attempt attempt)
{
    // The first systems of a search are too small for steps with several agents.
    const int MostDiagramChecks = 3;

    readonly ActiveModel model = attempt.Model;
    readonly Goal goal = attempt.Goal;
    int diagramChecks;
    bool hasStarted;

    public Vacuity Vacuity { get; private set; } = attempt.Known.Vacuity;

    /// <summary>The reachable states of the systems that were last checked together.</summary>
    public BigInteger States { get; private set; }

    /// <summary>Is shown each system in which the goal holds.</summary>
    public Action<ConcreteSystem>? WhenSatisfied { get; init; }

    /// <summary>The cutoff that a violation is to mention.</summary>
    public int? Cutoff { get; set; }

    /// <summary>Looks for a violation in the systems of one size, when all smaller ones have none, and publishes what it finds.</summary>
    public Refuted? RefuteNextSize(IEnumerable<int[]> splits, int size)
    {
        if (Refute(splits, isSmallest: true) is { } refuted)
            return refuted;
        var findings = attempt.Published;
        (findings.CheckedUpTo, findings.HasStarted, findings.Vacuity) = (size, hasStarted, Vacuity);
        return null;
    }

    /// <summary>Looks for a violation in some systems. A fault in any of them comes first, so their order does not matter.</summary>
    public Refuted? Refute(IEnumerable<int[]> splits, bool isSmallest)
    {
        Refuted? refuted = null;
        States = BigInteger.Zero;
        foreach (int[] agents in splits)
        {
            if (refuted is null)
                refuted = Refute(agents, isSmallest);
            else
                ConcreteSystems.Use(model, agents, goal, use: _ => { });
        }

        return refuted;
    }

    /// <summary>Whether one system satisfies the goal and cannot fault. Nothing is explained if it does not.</summary>
    /// <param name="withSyncFairness">False treats every sync action as optional.</param>
    public bool Satisfies(int[] agents, bool withSyncFairness)
    {
        bool holds = false;
        ConcreteSystems.Explore(model, agents, goal, system =>
        {
            holds = Faults.Reached(system, goal).IsEmpty && Check(system, withSyncFairness).Holds;
            States = system.CountStates();
        });
        return holds;
    }

    /// <summary>Everything holds of a system that cannot start, which is never what was meant.</summary>
    public void RequireStart(int size)
    {
        if (!hasStarted)
            throw NoStart(model.Shape, size);
    }

    public static InvalidModelException NoStart(ModelShape model, int size) =>
        new($"{model.Name} has no initial state at n = {size}: an [Initial] method refuses every call");

    Refuted? Refute(int[] agents, bool isSmallest)
    {
        Refuted? refuted = null;
        bool isRecalled = false;
        ConcreteSystems.Use(model, agents, goal, system =>
        {
            var check = Check(system, withSyncFairness: true);
            if (check.Holds)
            {
                States += system.CountStates();
                return;
            }

            // No other method can succeed now.
            model.Job.TurnEnd = long.MaxValue;
            refuted = new Refuted(agents, system.CountStates()) { IsPartial = system.IsPartial, IsSmallest = isSmallest, Cutoff = Cutoff };
            attempt.Published.Violation = refuted;
            isRecalled = system.IsRecalled;
            refuted = isRecalled ? refuted : refuted with { Trace = Violations.Shortest(check) };
        });

        // Where the search stops and which run it affords must not depend on the specs that came before.
        if (isRecalled)
        {
            model.RecallsExplorations = false;
            return Refute(agents, isSmallest);
        }

        return refuted is null
            ? null
            : attempt.Published.Violation = refuted with { Trace = refuted.Trace ?? Violations.Copied(model, goal, agents) };
    }

    GoalCheck Check(ConcreteSystem system, bool withSyncFairness)
    {
        var check = GoalCheck.Run(system, goal, withSyncFairness);
        hasStarted |= !system.Initial.IsEmpty;
        if (!check.Holds)
            return check;
        Vacuity = Vacuity.After(check);
        WhenSatisfied?.Invoke(system);
        if (!system.Initial.IsEmpty && diagramChecks++ < MostDiagramChecks)
            new DiagramCheck(system.Relations, goal.Readings).Run();
        return check;
    }
}

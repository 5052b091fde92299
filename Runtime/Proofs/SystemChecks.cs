using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Structures;
using PiisDsl.Traces;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>Checks one goal on the concrete systems that a proof method asks for, and keeps what those checks have in common.</summary>
internal sealed class SystemChecks(ActiveModel model, Goal goal)
{
    // The first systems of a search are too small for steps with several agents.
    const int MostDiagramChecks = 3;

    int diagramChecks;

    public ActiveModel Model => model;

    public Goal Goal => goal;

    public Vacuity Vacuity { get; } = new(model.Linked, goal);

    /// <summary>The goal holds in every system of up to this many agents.</summary>
    public int CheckedUpTo { get; set; }

    /// <summary>The reachable states of the systems that were last checked together.</summary>
    public BigInteger States { get; private set; }

    /// <summary>Some system that was checked has an initial state.</summary>
    public bool HasStarted { get; private set; }

    /// <summary>Looks for a violation in every system of one size.</summary>
    public Refuted? Refute(int total) => Refute(Sizes.Splits(model.Shape, goal.Smallest, total));

    /// <summary>Looks for a violation in some systems. A fault in any of them comes first, so their order does not matter.</summary>
    public Refuted? Refute(IEnumerable<int[]> splits)
    {
        Refuted? refuted = null;
        var states = BigInteger.Zero;
        foreach (int[] agents in splits)
        {
            if (refuted is null)
                refuted = Refute(agents, ref states);
            else
                ConcreteSystems.Use(model, agents, goal, use: _ => { });
        }

        States = states;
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

    Refuted? Refute(int[] agents, ref BigInteger states)
    {
        bool holds = false;
        bool isPartial = false;
        Trace? trace = null;
        var count = BigInteger.Zero;
        ConcreteSystems.Use(model, agents, goal, system =>
        {
            var check = Check(system, withSyncFairness: true);
            holds = check.Holds;
            isPartial = system.IsPartial;
            count = system.CountStates();
            trace = holds ? null : Violations.Shortest(check);
        });
        states += count;
        return holds ? null : new Refuted(trace ?? Violations.Copied(model, goal, agents), count) { IsPartial = isPartial };
    }

    GoalCheck Check(ConcreteSystem system, bool withSyncFairness)
    {
        var check = GoalCheck.Run(system, goal, withSyncFairness);
        HasStarted |= !system.Initial.IsEmpty;
        if (!check.Holds)
            return check;
        Vacuity.Observe(check);
        if (!system.Initial.IsEmpty && diagramChecks++ < MostDiagramChecks)
            new DiagramCheck(system.Relations, goal.Readings).Run();
        return check;
    }
}

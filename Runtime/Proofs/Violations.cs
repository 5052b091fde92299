using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Running;
using PiisDsl.Traces;

namespace PiisDsl.Proofs;

/// <summary>Gets a replayed counterexample for a system that is known to violate a goal.</summary>
internal static class Violations
{
    const int AlwaysShortestUpTo = 16;
    const long WorkForShortest = 2 * Work.Second;

    /// <summary>
    /// The layers of a breadth-first search can grow with the cube of the agents. So in a large system whose agents can copy each
    /// other, this gives up after a while and returns null.
    /// </summary>
    public static Trace? Shortest(GoalCheck violated)
    {
        var model = violated.Structure.Model;
        bool isSmall = Sizes.Total(violated.Structure.Order.Family.Agents) <= AlwaysShortestUpTo;
        var sentence = (violated.Goal as FormulaGoal)?.Sentence;
        if (isSmall || !violated.Goal.HasCutoff(model.TransitionSystem) || !AgentCopies.KeepViolationsOf(sentence))
            return Build(violated, shownSize: null);

        Trace? trace = null;
        return model.Job.TryWithin(WorkForShortest, () => trace = Build(violated, shownSize: null)) ? trace : null;
    }

    /// <summary>Finds a violation among fewer agents, and lets the others copy them.</summary>
    public static Trace Copied(ActiveModel model, Goal goal, int[] agents)
    {
        Trace? trace = null;
        for (int extra = 0; trace is null; extra++)
        {
            int[] fewer = [.. agents.Zip(goal.Smallest, (all, least) => Math.Min(all, least + extra))];
            ConcreteSystems.Use(model, fewer, goal, system =>
            {
                if (GoalCheck.Run(system, goal, withSyncFairness: true) is { Holds: false } violated)
                    trace = Build(violated, shownSize: agents) with { IsCopied = !fewer.SequenceEqual(agents) };
            });
        }

        return trace;
    }

    /// <summary>A violation on a run without a fault, in some systems that may have faults. Null if it finds none soon.</summary>
    public static Refuted? BesideFaults(ActiveModel model, Goal goal, IEnumerable<int[]> systems)
    {
        // That some run exists, or that an agent knows something, could be due to the runs that a fault cuts short.
        if (goal is FormulaGoal formula && formula.Sentence.Body.Nodes().Exists(node => node is Negation))
            return null;
        Refuted? refuted = null;
        model.RecallsExplorations = false;
        model.Job.TryWithin(WorkForShortest, () => refuted = systems.Select(Refute).FirstOrDefault(found => found is not null));
        return refuted;

        Refuted? Refute(int[] agents)
        {
            Refuted? found = null;
            ConcreteSystems.Explore(model, agents, goal, ignoresFaults: true, use: system =>
            {
                system.CountsFaultsAsEnabled = true;
                bool canBeRead = Faults.OfPropositions(system, goal).IsEmpty;
                if (canBeRead && GoalCheck.Run(system, goal, withSyncFairness: true) is { Holds: false } violated)
                    found = new Refuted(agents, system.CountStates()) { IsPartial = true, Trace = Build(violated, shownSize: null) };
            });
            return found;
        }
    }

    static Trace Build(GoalCheck violated, int[]? shownSize)
    {
        var job = violated.Structure.Model.Job;
        job.Enter("building the counterexample");
        var builder = new TraceBuilder(violated.Structure, shownSize);
        var trace = violated.Goal is DeadlockGoal ? builder.ToDeadlock() : builder.Violating(violated.Checkers[^1]);
        job.Enter("replaying the counterexample");
        Replayer.ReplayAll(trace, job);
        return violated.Goal is FormulaGoal { Fair: true } ? trace with { Starved = Starvation.Find(trace, job) } : trace;
    }
}

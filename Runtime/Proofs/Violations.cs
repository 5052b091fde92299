using PiisDsl.Checking;
using PiisDsl.Running;
using PiisDsl.Systems;
using PiisDsl.Traces;

namespace PiisDsl.Proofs;

/// <summary>Gets a replayed counterexample for a system that is known to violate a spec.</summary>
internal static class Violations
{
    const int AlwaysShortestUpTo = 16;

    static readonly TimeSpan TimeForShortest = TimeSpan.FromSeconds(2);

    /// <summary>
    /// The layers of a breadth-first search can grow with the cube of the agents. So in a large system whose agents can copy each
    /// other, this gives up after a while and returns null.
    /// </summary>
    public static Trace? Shortest(Examination violated, Job job)
    {
        var system = violated.Structure;
        bool isSmall = Sizes.Total(system.Seating.Agents) <= AlwaysShortestUpTo;
        if (isSmall || system.Model.Linked.Interacts || !Crowd.KeepsViolationsOf(violated.Checker?.Sentence))
            return Build(violated, job, crowd: null);
        Trace? trace = null;
        return job.Attempt(TimeForShortest, () => trace = Build(violated, job, crowd: null)) is null ? trace : null;
    }

    /// <summary>Finds a violation among fewer agents, and lets the others copy them.</summary>
    public static Trace Copied(Specification spec, TabulatedModel model, int[] agents, Job job)
    {
        Trace? trace = null;
        for (int extra = 0; trace is null; extra++)
        {
            int[] fewer = [.. agents.Zip(spec.Smallest, (all, least) => Math.Min(all, least + extra))];
            ConcreteSystems.Use(model, fewer, spec.Sentence, job, system =>
            {
                if (new Examination(system, spec, job, withSyncFairness: true) is { Holds: false } violated)
                    trace = Build(violated, job, crowd: agents) with { IsCopied = !fewer.SequenceEqual(agents) };
            });
        }

        return trace;
    }

    static Trace Build(Examination violated, Job job, int[]? crowd)
    {
        job.Enter("building the counterexample");
        var builder = new TraceBuilder(violated.Structure, job, crowd);
        var trace = violated.Checker is null ? builder.ToDeadlock() : builder.Violating(violated.Checker);
        job.Enter("replaying the counterexample");
        Replayer.ReplayAll(trace, job.Checkpoint);
        return trace;
    }
}

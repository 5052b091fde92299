using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Reports;
using PiisDsl.Running;
using PiisDsl.Systems;
using PiisDsl.Traces;

namespace PiisDsl.Proofs;

/// <summary>Checks one spec on the structures that a proof strategy asks for, and keeps what was learned.</summary>
internal sealed class Inquiry(Specification spec, TabulatedModel model, Job job)
{
    readonly Sentence? sentence = spec.Sentence;
    readonly List<Reading> readings = spec.Sentence?.Body.Readings() ?? [];

    public Specification Spec => spec;

    public TabulatedModel Model => model;

    public Job Job => job;

    public Hollowness Hollowness { get; } = new(model, spec.Sentence);

    /// <summary>The reachable states of the latest structure that gave an answer.</summary>
    public BigInteger States { get; private set; }

    /// <summary>The replayed run, once a system has violated the spec.</summary>
    public Trace? Violation { get; private set; }

    /// <summary>The spec holds in every system of up to this many agents.</summary>
    public int CheckedUpTo { get; set; }

    /// <summary>Builds a concrete system and hands it over, unless it can reach a fault, which it then throws.</summary>
    public static void WithSystem(TabulatedModel model, int[] agents, Sentence? sentence, Job job, Action<Structure> use) => job.WithDiagrams(bdd =>
    {
        job.Enter("finding the reachable states", Sizes.Total(agents));
        var system = new Structure(bdd, model, agents, new bool[agents.Length], ReservedLevels(sentence));
        var readings = sentence?.Body.Readings() ?? [];
        if (Faults.Reached(system, readings, job) is { IsEmpty: false } faulty)
        {
            job.Enter("finding the way to a fault");
            throw FaultReport.Create(system, faulty, readings, job);
        }

        use(system);
    });

    /// <summary>Whether the spec holds in one concrete system. If not, <see cref="Violation"/> shows why.</summary>
    public bool HoldsIn(int[] agents)
    {
        bool holds = false;
        WithSystem(model, agents, sentence, job, system =>
        {
            holds = Check(system, withSyncFairness: true, out var checker);
            States = system.CountStates();
            if (!holds)
                Violation = FindViolation(system, checker);
        });
        return holds;
    }

    /// <summary>Whether it holds in every system with so many agents in all.</summary>
    public bool HoldsInAll(int total)
    {
        var states = BigInteger.Zero;
        foreach (int[] agents in Sizes.Splits(spec.Smallest, total))
        {
            if (!HoldsIn(agents))
                return false;
            states += States;
        }

        States = states;
        return true;
    }

    /// <summary>Whether the spec holds, and no fault occurs, on a structure that stands for other systems. "No" proves nothing.</summary>
    public bool Proves(int[] agents, bool[] isOpen, bool withSyncFairness)
    {
        bool holds = false;
        job.WithDiagrams(bdd =>
        {
            job.Enter(Array.IndexOf(isOpen, true) < 0 ? "finding the reachable states" : "computing views", Sizes.Total(agents));
            var structure = new Structure(bdd, model, agents, isOpen, ReservedLevels(sentence));
            holds = Faults.Reached(structure, readings, job).IsEmpty && Check(structure, withSyncFairness, out _);
            if (holds)
                States = structure.CountStates();
        });
        return holds;
    }

    public Conclusion HoldsForEverySize(string argument, string reason, string statesNoun = "state") => new(
        Outcome.Holds,
        $"holds for every n >= {Sizes.Total(spec.Smallest)}{Phrases.Split(spec.Smallest, model.Shape, " with at least ")}",
        $"{argument}, {Phrases.Counted(States, statesNoun)}",
        reason);

    public Conclusion Failure(string reason, int? cutoff = null) => new(
        Outcome.Fails,
        $"fails with {Phrases.Agents(Violation!.Roster.Agents, model.Shape)}",
        (cutoff is null ? "" : $"cutoff {cutoff}, ") + Phrases.Counted(States, "state"),
        reason)
    { Cutoff = cutoff };

    public Conclusion SmallestFailure(int? cutoff = null) =>
        Failure("The run below violates the spec, and no system with fewer agents does.", cutoff);

    static int ReservedLevels(Sentence? sentence) => sentence is null ? 0 : Tableau.LevelsFor(sentence.Body);

    bool Check(Structure structure, bool withSyncFairness, out Checker? checker)
    {
        job.Enter(sentence is null ? "looking for deadlocks" : "checking the formula");
        checker = sentence is null
            ? null
            : new Checker(structure, sentence, new Atoms(structure, sentence, job), () => spec.Fair ? FairnessUnit.All(structure, withSyncFairness) : []);
        bool holds = checker?.HoldsInitially(checker.Sentence.Body) ?? Deadlocks.AreExcluded(structure);
        if (holds)
            Hollowness.Observe(structure, checker);
        return holds;
    }

    Trace FindViolation(Structure system, Checker? checker)
    {
        job.Enter("building the counterexample");
        var builder = new TraceBuilder(system, job);
        var trace = checker is null ? builder.ToDeadlock() : builder.Violating(checker);
        job.Enter("replaying the counterexample");
        Replayer.ReplayAll(trace, job.Checkpoint);
        return trace;
    }
}

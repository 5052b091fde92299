using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.Reports;
using PiisDsl.Running;
using PiisDsl.Systems;
using PiisDsl.Traces;

namespace PiisDsl.Proofs;

/// <summary>Checks one spec on the structures that a proof strategy asks for, and keeps what was learned.</summary>
internal sealed class Inquiry(Specification spec, TabulatedModel model, Job job)
{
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

    /// <summary>Whether the spec holds in one concrete system. If not, <see cref="Violation"/> shows why.</summary>
    public bool HoldsIn(int[] agents)
    {
        bool holds = false;
        ConcreteSystems.Use(model, agents, spec.Sentence, job, system =>
        {
            var examination = Examine(system, withSyncFairness: true);
            (holds, States) = (examination.Holds, system.CountStates());
            if (!holds)
                Violation = Violations.Shortest(examination, job);
        });
        if (!holds)
            Violation ??= Violations.Copied(spec, model, agents, job);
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
            var structure = new Structure(bdd, model, agents, isOpen, Tableau.LevelsFor(spec.Sentence));
            var forbidden = spec.Sentence is { } sentence
                ? new Invariants(bdd, new Atoms(structure, sentence, job)).Forbidden(sentence.Body)
                : bdd.False;
            holds = structure.TryFindViews(forbidden)
                && Faults.Reached(structure, spec.Sentence, job).IsEmpty
                && Examine(structure, withSyncFairness).Holds;
            if (holds)
                States = structure.CountStates();
        });
        return holds;
    }

    /// <summary>The same for a concrete system. Unlike <see cref="HoldsIn"/>, it builds no counterexample.</summary>
    public bool ProvesIn(int[] agents, bool withSyncFairness) => Proves(agents, new bool[agents.Length], withSyncFairness);

    public Conclusion HoldsForEverySize(string argument, string reason, string statesNoun = "state") => new(
        Outcome.Holds,
        $"holds for every n >= {Sizes.Total(spec.Smallest)}{Phrases.Split(spec.Smallest, model.Shape, " with at least ")}",
        $"{argument}, {Phrases.Counted(States, statesNoun)}",
        reason);

    public Conclusion Failure(string reason, int? cutoff = null)
    {
        string claim = $"fails with {Phrases.Agents(Violation!.Roster.Agents, model.Shape)}";
        string states = Phrases.Counted(States, "state");
        return new Conclusion(Outcome.Fails, claim, cutoff is null ? states : $"cutoff {cutoff}, {states}", reason) { Cutoff = cutoff };
    }

    public Conclusion SmallestFailure(int? cutoff = null) =>
        Failure("The run below violates the spec, and no system with fewer agents does.", cutoff);

    Examination Examine(Structure structure, bool withSyncFairness)
    {
        var examination = new Examination(structure, spec, job, withSyncFairness);
        if (examination.Holds)
            Hollowness.Observe(structure, examination.Checker);
        return examination;
    }
}

using PiisDsl.Checking;
using PiisDsl.Language.Models;
using PiisDsl.Proofs;
using PiisDsl.Running;

namespace PiisDsl.Reports;

/// <summary>The result of a proof method in words.</summary>
/// <param name="Claim">The rest of a sentence that starts with the spec's name: "holds for every n >= 2".</param>
/// <param name="Basis">The argument and its size in a few words: "cutoff 2, 253 states".</param>
/// <param name="Reason">Why the claim is right or, if it is inconclusive, what was checked and what stopped the work.</param>
internal sealed record Conclusion(Outcome Outcome, string Claim, string? Basis, string Reason)
{
    const string OfSummaries =
        "Of a list or a queue of any length, a proof knows which items it has, whether more than once, and their order if not.";

    public int? Cutoff { get; init; }

    /// <summary>The abstract run that stood in the way of a proof, in several lines.</summary>
    public string? Obstruction { get; init; }

    public static Conclusion Of(ProofResult result, Goal goal, ModelShape model, Findings findings) => result switch
    {
        Proved proved => WithAbstractions(Holds(proved, goal, model), proved),
        Refuted refuted => Fails(refuted, model),
        Unsettled unsettled => Inconclusive(unsettled, goal, findings),
        _ => throw new ArgumentOutOfRangeException(nameof(result)),
    };

    static Conclusion WithAbstractions(Conclusion holds, Proved proved) => holds with
    {
        Claim = holds.Claim + IntegerText.Proviso(proved.Integers),
        Reason = holds.Reason + IntegerText.ExplainProof(proved.Integers) + (proved.IsOnSummaries ? $" {OfSummaries}" : ""),
    };

    static string HoldsFor(OneSize size, ModelShape model) =>
        $"holds for n = {size.Agents}{(size.Split is null ? "" : Phrases.Split(size.Split, model, " with "))}";

    static Conclusion Holds(Proved proved, Goal goal, ModelShape model)
    {
        string states = Phrases.Counted(proved.States, "state");
        string everySize = $"holds for every n >= {Sizes.Total(goal.Smallest)}{Phrases.Least(goal.Smallest, model)}";
        return proved.Argument switch
        {
            OneSize size => new(
                Outcome.Holds,
                HoldsFor(size, model),
                states,
                Sizes.AreFixed(model)
                    ? "Every reachable state was checked. Instances fixes the number of agents, so there is no other system."
                    : "Every reachable state of this size was checked. The verdict says nothing of other sizes."),
            ByIntervals(var size) => new(
                Outcome.Holds,
                HoldsFor(size, model),
                "abstraction of the integers",
                "It holds on a finite model that has every run of this size. The verdict says nothing of other sizes."),
            ByCutoff(var cutoff) =>
                new(Outcome.Holds, everySize, $"cutoff {cutoff}, {states}", ExplainCutoff(goal, cutoff)) { Cutoff = cutoff },
            ByLemmas(var size) { Only: var only } => new(
                Outcome.Holds,
                only is null ? everySize : HoldsFor(only, model),
                $"induction on views of size {size}, {Phrases.Counted(proved.States, "lemma")}",
                $"Each lemma rules out some states of {Phrases.Counted(size, "agent")} and any environment. Together they hold at the "
                + "start, no step of a system that large or larger breaks them, and they imply the spec. "
                + "Smaller systems were checked one by one."),
            ByViews(var size) => new(
                Outcome.Holds,
                everySize,
                $"view abstraction of size {size}, {Phrases.Counted(proved.States, "view")}",
                $"A view is what {Phrases.Counted(size, "agent")} and any environment can be in while any number of other agents act "
                + "around them. Every run of every system that large or larger shows as a run of views, and the spec holds on all of "
                + "those. Smaller systems were checked one by one."),
            ByCounters(var precision, _) => new(
                Outcome.Holds,
                everySize,
                $"counter abstraction {CounterText.Name(precision)}, {Phrases.Counted(proved.States, "abstract state")}",
                CounterText.ExplainProof(precision)),
            _ => throw new ArgumentOutOfRangeException(nameof(proved)),
        };
    }

    static Conclusion Fails(Refuted refuted, ModelShape model)
    {
        string claim = $"fails with {Phrases.Agents(refuted.Agents, model)}";
        string states = (refuted.IsPartial ? "at least " : "") + Phrases.Counted(refuted.States, "state");
        string reason = $"{(refuted.Trace is null ? "Some run" : "The run below")} violates the spec"
            + (refuted.IsSmallest ? ", and no system with fewer agents does." : ".");
        string basis = refuted.Cutoff is { } cutoff ? $"cutoff {cutoff}, {states}" : states;
        return new(Outcome.Fails, claim, basis, reason) { Cutoff = refuted.Cutoff };
    }

    static Conclusion Inconclusive(Unsettled unsettled, Goal goal, Findings findings)
    {
        string reason = $"{Checked(goal, findings.CheckedUpTo)} {Explain(unsettled.Obstacle, findings.FailedViewSize)}"
            + (unsettled.IsCutShort ? " The search for a violation went on until the time ran out; more time would bring no proof." : "")
            + (findings.Integers is { } integers ? IntegerText.ExplainObstacle(integers) : "");
        return new(Outcome.Inconclusive, "is inconclusive", null, reason)
        {
            Obstruction = unsettled.Run is { } run ? AbstractRunText.Write(run, goal) : null,
        };
    }

    static string ExplainCutoff(Goal goal, int cutoff)
    {
        string kept = goal is DeadlockGoal ? "one that refuses each sync action"
            : cutoff == Sizes.Total(goal.Smallest) ? "those that the formula names"
            : "those that the formula names and some that refuse sync actions";
        return "These agents affect each other only through sync actions, so a violation in any system would still be one with all agents "
            + $"dropped but {kept}. That leaves at most {Phrases.Counted(cutoff, "agent")}, and there the spec holds.";
    }

    static string Checked(Goal goal, int largest) => (largest - Sizes.Total(goal.Smallest)) switch
    {
        < 0 => "No size was checked to the end.",
        0 => $"It holds for n = {largest}.",
        _ => $"It holds for n = {Sizes.Total(goal.Smallest)} to {largest}.",
    };

    static string Explain(Obstacle obstacle, int viewSize) => obstacle switch
    {
        LimitReached limit => limit.Message,
        CutoffAboveMaxAgents(var cutoff) => $"Its cutoff is {cutoff}. Raise MaxAgents to that.",
        CutoffAboveAnySystem =>
            $"Its cutoff is over the {Phrases.Counted(Limits.MostAgents, "agent")} that a system can have, as each choice of "
            + "a sync action may need an agent that refuses it. Give the sync actions fewer choices.",
        NoFairCutoff =>
            "Under fairness this formula has no usable cutoff: a violation could need any number of agents that refuse sync actions. "
            + "Raise MaxAgents to search further, or move the eventuality out of the F, U or R that encloses it.",
        ViewsTooCoarse =>
            $"Views of up to {Phrases.Counted(viewSize, "agent")} are too coarse to prove it for all larger systems. "
            + "Raise MaxAgents to try larger ones. None may suffice if the spec needs some unnamed agent to exist or to move, "
            + "as agents with a topology cannot be counted instead.",
        SummariesTooCoarse =>
            $"{OfSummaries} That does not suffice here. If a list has a bound, give it [Capacity] and a guard.",
        NothingFound => "No violation was found among the values that were searched, and no proof for all values.",
        CountersTooCoarse counters => CounterText.ExplainObstacle(counters, viewSize),
        _ => throw new ArgumentOutOfRangeException(nameof(obstacle)),
    };
}

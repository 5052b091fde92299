using PiisDsl.Counters;
using PiisDsl.Proofs;

namespace PiisDsl.Reports;

/// <summary>What counter abstraction has shown, or why it has not.</summary>
internal static class CounterText
{
    public static string Name(Precision precision) =>
        $"with threshold {precision.Threshold}" + (precision.Period == 1 ? "" : $" and period {precision.Period}");

    public static string ExplainProof(Precision precision) =>
        $"An abstract state has any environment and the agents that the formula names. Of the others it says {Knowledge(precision)}. "
        + "Every run of every system shows as a run of such states, and the spec holds on all of those.";

    public static string ExplainObstacle(CountersTooCoarse obstacle, int viewSize)
    {
        string views = $"Views of up to {Phrases.Counted(viewSize, "agent")} are too coarse to prove it for all larger systems";
        string both = $"{views}, and so is counting the agents in each local state.";
        return obstacle switch
        {
            { Run.Fault.Result.RangeFault: { } fault } => $"{both} {RangeAdvice.ForPossible(fault)}",
            { Run: { } run, CountsAgents: false } when OnlyGrowsLonger(run) =>
                $"{both} A higher limit is unlikely to help, as it would only make the run below longer. If the spec rests on how two "
                + "numbers of agents compare, test that in a guard with Others.Count, Any or All.",
            { HasRunOutOfWork: true } =>
                $"{views}, and counting the agents in each local state{(obstacle.Run is null ? "" : " more finely")} takes too long. "
                + "Raise MaxAgents to give both more room, or give the agents fewer local states.",
            { GaveUp: { } reason } =>
                $"{views}, and the agents cannot be counted instead, as {reason}. Raise MaxAgents to try larger views.",
            { Run: not null } => $"{both} Raise MaxAgents to search larger systems, and to try larger views and finer counts.",
            _ => $"{views}. Raise MaxAgents to try larger ones.",
        };
    }

    static string Knowledge(Precision precision) => precision switch
    {
        { IsVague: true } => "how their numbers compare, as far as a step has found that out",
        { KnowsLoneAgents: true } => "which local states have any, and which of those never have more than one",
        { Period: 1 } => $"how many are in each local state, up to \"{precision.Threshold} or more\"",
        _ => $"how many are in each local state, from {precision.Threshold} on modulo {precision.Period}",
    };

    /// <summary>
    /// The run empties a group whose size is open, and it passes through fewer local states than the threshold. So nothing in the model
    /// counts that far, and the same run would get past any threshold. With references in agents, larger views could still help.
    /// </summary>
    static bool OnlyGrowsLonger(AbstractRun run)
    {
        var abstraction = run.Abstraction;
        List<Census> censuses = [run.Start.Census, .. run.Steps.Concat(run.Loop?.Steps ?? []).Select(step => step.Target.Census)];
        int localStates = censuses.SelectMany(census => census.Locals).Distinct().Count();
        bool hasReferences = abstraction.References[..^1].Any(fields => fields.Length > 0);
        bool drains = censuses.Zip(censuses.Skip(1)).Any(pair => OpenGroups(pair.Second) < OpenGroups(pair.First));
        return drains && !hasReferences && localStates < abstraction.Precision.Threshold;

        int OpenGroups(Census census) => census.Counts.Skip(census.Individuals).Count(count => !abstraction.Precision.IsExact(count));
    }
}

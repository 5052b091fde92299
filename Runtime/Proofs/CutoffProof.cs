using PiisDsl.Reports;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>
/// Settles all sizes for agents that share only sync actions. There a violation survives adding an agent, which can copy another,
/// and survives dropping agents down to the cutoff. So the spec holds everywhere if it holds at the cutoff.
/// </summary>
internal static class CutoffProof
{
    const string Copying = "These agents affect each other only through sync actions, so a violation in any system would still be one";

    public static Conclusion Prove(Inquiry inquiry)
    {
        var spec = inquiry.Spec;
        int smallest = Sizes.Total(spec.Smallest);
        int? cutoff = spec.Cutoff is { } agents && Sizes.Total(agents) <= Limits.MostAgents ? Sizes.Total(agents) : null;

        // If no sync action needs to be forced, refusers are of no use to a violation, and the smallest system is the cutoff.
        if (spec.Sentence is not null && cutoff != smallest && inquiry.Proves(spec.Smallest, new bool[spec.Smallest.Length], withSyncFairness: false))
            return Holds(inquiry, smallest, smallest);

        int searchSize = inquiry.Job.Limits.SearchSize(smallest);
        int limit = inquiry.Job.Limits.MaxAgents is null ? cutoff ?? searchSize : Math.Min(cutoff ?? searchSize, searchSize);
        for (int total = smallest; total <= limit; total++)
        {
            // Small systems come first, as most violations show there. Past them, one check of a far cutoff saves those between.
            if (total == Limits.DefaultSearchSize + 1 && limit == cutoff && total < cutoff && inquiry.Proves(spec.Cutoff!, new bool[spec.Cutoff!.Length], withSyncFairness: true))
                return Holds(inquiry, limit, smallest);
            foreach (int[] split in Sizes.Splits(spec.Smallest, total))
            {
                if (IsWithin(split, spec.Cutoff) && !inquiry.HoldsIn(split))
                    return inquiry.SmallestFailure(cutoff);
            }

            inquiry.CheckedUpTo = total;
        }

        return limit == cutoff ? Holds(inquiry, limit, smallest) : throw new LimitException(cutoff is null
            ? "Under fairness this formula has no usable cutoff: a violation could need any number of agents that refuse sync actions. " +
              "Raise MaxAgents to search further, or move the eventuality out of the F, U or R that encloses it."
            : $"Its cutoff is {cutoff}. Raise MaxAgents to that.");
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

    static Conclusion Holds(Inquiry inquiry, int cutoff, int smallest)
    {
        string kept = inquiry.Spec.Sentence is null ? "one that refuses each sync action"
            : cutoff == smallest ? "those that the formula names"
            : "those that the formula names and some that refuse sync actions";
        string reason = $"{Copying} with all agents dropped but {kept}. That leaves at most {Phrases.Counted(cutoff, "agent")}, and there the spec holds.";
        return inquiry.HoldsForEverySize($"cutoff {cutoff}", reason) with { Cutoff = cutoff };
    }
}

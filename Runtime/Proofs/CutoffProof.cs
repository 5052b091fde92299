using PiisDsl.Reports;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>
/// Settles all sizes for agents that share only sync actions. There a violation survives adding an agent, which can copy another,
/// and survives dropping agents down to the cutoff. So the spec holds everywhere if it holds at the cutoff.
/// </summary>
internal static class CutoffProof
{
    public static Conclusion Prove(Inquiry inquiry)
    {
        var (spec, limits) = (inquiry.Spec, inquiry.Job.Limits);
        int smallest = Sizes.Total(spec.Smallest);
        int? cutoff = spec.Cutoff is { } agents && Sizes.Total(agents) <= Limits.MostAgents ? Sizes.Total(agents) : null;

        // If no sync action needs to be forced, refusers are of no use to a violation, and the smallest system is the cutoff.
        if (spec.Sentence is not null && cutoff != smallest && inquiry.ProvesIn(spec.Smallest, withSyncFairness: false))
            return Holds(inquiry, smallest);

        int limit = cutoff is { } size ? Math.Min(size, limits.MaxAgents ?? size) : limits.SearchSize(smallest);
        for (int total = smallest; total <= limit; total++)
        {
            // Small systems come first, as most violations show there. Past them, one check of a far cutoff saves those between.
            bool skipsAhead = total == Limits.DefaultSearchSize + 1 && total < limit && limit == cutoff;
            if (skipsAhead && inquiry.ProvesIn(spec.Cutoff!, withSyncFairness: true))
                return Holds(inquiry, limit);
            foreach (int[] split in Sizes.Splits(spec.Smallest, total))
            {
                if (IsWithin(split, spec.Cutoff) && !inquiry.HoldsIn(split))
                    return inquiry.SmallestFailure(cutoff);
            }

            inquiry.CheckedUpTo = total;
        }

        return limit == cutoff ? Holds(inquiry, limit) : throw new LimitException(WhyUnsettled(spec, cutoff));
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

    static Conclusion Holds(Inquiry inquiry, int cutoff)
    {
        string kept = inquiry.Spec switch
        {
            { Sentence: null } => "one that refuses each sync action",
            var spec when cutoff == Sizes.Total(spec.Smallest) => "those that the formula names",
            _ => "those that the formula names and some that refuse sync actions",
        };
        string reason =
            "These agents affect each other only through sync actions, so a violation in any system would still be one with all agents " +
            $"dropped but {kept}. That leaves at most {Phrases.Counted(cutoff, "agent")}, and there the spec holds.";
        return inquiry.HoldsForEverySize($"cutoff {cutoff}", reason) with { Cutoff = cutoff };
    }

    static string WhyUnsettled(Specification spec, int? usableCutoff)
    {
        if (usableCutoff is not null)
            return $"Its cutoff is {usableCutoff}. Raise MaxAgents to that.";
        if (spec.Cutoff is not null || spec.Sentence is null)
        {
            return $"Its cutoff is over the {Phrases.Counted(Limits.MostAgents, "agent")} that a system can have, as each choice of " +
                "a sync action may need an agent that refuses it. Give the sync actions fewer choices.";
        }

        return "Under fairness this formula has no usable cutoff: a violation could need any number of agents that refuse sync actions. " +
            "Raise MaxAgents to search further, or move the eventuality out of the F, U or R that encloses it.";
    }
}

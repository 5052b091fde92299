using PiisDsl.Reports;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>
/// Settles all sizes for agents that interact, where there is no cutoff. It checks concrete systems of growing size for a violation and,
/// in step with that, view abstractions of growing size for a proof.
/// </summary>
internal sealed class ViewProof
{
    readonly Inquiry inquiry;
    readonly Job job;

    /// <summary>Together, these and the systems already checked or proved are all systems.</summary>
    readonly List<Family> unproved;
    TimeSpan timeForViews;
    LimitException? viewLimit;
    int viewSize;

    ViewProof(Inquiry inquiry)
    {
        (this.inquiry, job) = (inquiry, inquiry.Job);
        unproved = [new Family(inquiry.Spec.Smallest, Array.ConvertAll(inquiry.Spec.Smallest, _ => true))];

        // Views that will not close must not keep the search from a violation.
        timeForViews = job.Limits.Time / 2;
    }

    public static Conclusion Prove(Inquiry inquiry) => new ViewProof(inquiry).Prove();

    Conclusion Prove()
    {
        int smallest = Sizes.Total(inquiry.Spec.Smallest);
        for (int total = smallest; job.Limits.AllowsSearching(total, smallest, job.Effort); total++)
        {
            if (!inquiry.HoldsInAll(total))
                return inquiry.SmallestFailure();
            inquiry.CheckedUpTo = total;
            if (viewLimit is null && TryViewsForAWhile(total))
                return Holds();
        }

        // The search is over, so views that ran out of their share of the time can have the rest. More time is no cure for memory.
        if (viewLimit is not null && timeForViews > TimeSpan.Zero)
            throw viewLimit;
        if (viewLimit is not null && TryViews(inquiry.CheckedUpTo))
            return Holds();
        string agents = Phrases.Counted(inquiry.CheckedUpTo, "agent");
        throw new LimitException(
            $"Views of up to {agents} are too coarse to prove it for all larger systems. Raise MaxAgents to try larger ones. " +
            "None may suffice if the spec needs some unnamed agent to exist or to move.");
    }

    bool TryViewsForAWhile(int total)
    {
        var start = job.Elapsed;
        viewLimit = job.Attempt(timeForViews, () => TryViews(total));
        timeForViews -= job.Elapsed - start;
        return unproved.Count == 0;
    }

    /// <summary>Tries the families whose views have up to so many agents. All systems that small must have been checked.</summary>
    bool TryViews(int total)
    {
        while (unproved.Find(family => Sizes.Total(family.Agents) <= total) is { } family)
        {
            if (inquiry.Proves(family.Agents, family.IsOpen, withSyncFairness: true))
                viewSize = Math.Max(viewSize, Sizes.Total(family.Agents));
            else
                Refine(family);
            unproved.Remove(family);
        }

        return unproved.Count == 0;
    }

    /// <summary>Splits a family by its rarest open template: exactly as many of its agents as in the view, or at least one more.</summary>
    void Refine(Family family)
    {
        int chosen = Array.IndexOf(family.IsOpen, true);
        for (int template = chosen; template < family.Agents.Length; template++)
        {
            if (family.IsOpen[template] && family.Agents[template] < family.Agents[chosen])
                chosen = template;
        }

        bool[] withoutChosen = [.. family.IsOpen];
        withoutChosen[chosen] = false;
        if (Array.IndexOf(withoutChosen, true) >= 0)
            unproved.Add(new Family(family.Agents, withoutChosen));
        unproved.Add(new Family(Sizes.WithOneMore(family.Agents, chosen), family.IsOpen));
    }

    Conclusion Holds() => inquiry.HoldsForEverySize(
        $"view abstraction of size {viewSize}",
        $"A view is what {Phrases.Counted(viewSize, "agent")} and any environment can be in while any number of other agents act " +
        "around them. Every run of every system that large or larger shows as a run of views, and the spec holds on all of those. " +
        "Smaller systems were checked one by one.",
        "view");

    /// <summary>The systems with exactly so many agents of each closed template, and at least so many of each open one.</summary>
    sealed record Family(int[] Agents, bool[] IsOpen);
}

using PiisDsl.Counters;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>A way to prove a goal for all systems beyond those that have been checked one by one.</summary>
internal interface IProofMethod
{
    /// <summary>Why it has found no proof so far.</summary>
    Obstacle Obstacle { get; }

    /// <summary>Is called with growing sizes. After a <see cref="LimitException"/> it may be called with the same size again.</summary>
    /// <param name="checkedUpTo">The goal holds, and nothing faults, in every system of up to so many agents.</param>
    Proved? TryProve(int checkedUpTo);
}

/// <summary>
/// Settles all sizes where there is no cutoff. It checks concrete systems of growing size for a violation and, in step with that, lets
/// each proof method try for a proof.
/// </summary>
internal sealed class SizeSearch
{
    // Lemmas prove no more than views do, so they wait until views turn out to be costly.
    const int EffortBeforeLemmas = 2048;
    const int EffortBeforeLookahead = 16;

    readonly SystemChecks checks;
    readonly Job job;
    readonly int smallest;
    readonly ViewProof views;
    readonly List<Contender> contenders;

    /// <summary>The size that the methods are at. The search may be ahead.</summary>
    int size;

    long effortOfProofs;
    long effortOfProofsAtLookahead;

    SizeSearch(SystemChecks checks, CounterProof? counters)
    {
        this.checks = checks;
        job = checks.Model.Job;
        size = smallest = Sizes.Total(checks.Goal.Smallest);
        views = new ViewProof(checks);
        IProofMethod[] methods = counters is null ? [views] : [views, counters];

        // An abstraction that will not close must not keep the search from a violation. Each gets half of what is left.
        contenders = [.. methods.Select((method, rank) => new Contender(method) { TimeLeft = job.Limits.Time / (2 << rank) })];
    }

    public static ProofResult Prove(SystemChecks checks)
    {
        if (!Abstraction.Suits(checks.Model.Shape))
            return new SizeSearch(checks, counters: null).Prove();

        var counters = new CounterProof(checks);
        ProofResult result;
        try
        {
            result = new SizeSearch(checks, counters).Prove();
        }
        catch (LimitException limit)
        {
            result = new Unsettled(new LimitReached(limit.Message));
        }

        return result is Unsettled unsettled ? unsettled with { Run = counters.Run } : result;
    }

    ProofResult Prove()
    {
        if (LemmaProof.For(checks) is not { } lemmas)
            return Search();

        ProofResult? result = null;
        if (lemmas.IsPromising)
            job.Attempt(job.Limits.Time / 3, () => result = lemmas.TryQuickly());
        if (result is null)
            job.Attempt(job.Limits.Time, () => job.TryWithin(EffortBeforeLemmas, () => result = Search()));
        if (result is null)
            job.Attempt(job.Limits.Time / 4, () => result = lemmas.TryPatiently(views.SmallestOpenSize));
        return result ?? Search();
    }

    /// <summary>If it is interrupted, a later call goes on from the same size.</summary>
    ProofResult Search()
    {
        for (; job.Limits.AllowsSearching(size, smallest, job.Effort); size++)
        {
            if (checks.CheckedUpTo < size && CheckNextSize() is { } refuted)
                return refuted;
            foreach (var contender in checks.HasStarted ? contenders : [])
            {
                if (contender.Limit is not null)
                    continue;
                if (LookAhead() is { } larger)
                    return larger;
                if (TryForAWhile(contender) is { } proved)
                    return proved;
            }
        }

        FixedSize.RequireStart(checks, checks.CheckedUpTo);
        return Finish();
    }

    Refuted? CheckNextSize()
    {
        int total = Math.Max(smallest, checks.CheckedUpTo + 1);
        if (checks.Refute(total) is { } refuted)
            return refuted with { IsSmallest = true };
        checks.CheckedUpTo = total;
        return null;
    }

    /// <summary>Proofs that fail at ever higher cost hint at a violation, so larger systems get as much effort as they have had.</summary>
    Refuted? LookAhead()
    {
        if (effortOfProofs < Math.Max(EffortBeforeLookahead, 2 * effortOfProofsAtLookahead))
            return null;
        effortOfProofsAtLookahead = effortOfProofs;
        Refuted? refuted = null;
        job.Attempt(job.Limits.Time, () => job.TryWithin(effortOfProofs, () =>
        {
            while (refuted is null && checks.CheckedUpTo < job.Limits.SearchSize(smallest))
                refuted = CheckNextSize();
        }));
        return refuted;
    }

    Proved? TryForAWhile(Contender contender)
    {
        Proved? proved = null;
        var (time, effort) = (job.Elapsed, job.Effort);
        contender.Limit = job.Attempt(contender.TimeLeft, () => proved = contender.Method.TryProve(size));
        contender.TimeLeft -= job.Elapsed - time;
        effortOfProofs += job.Effort - effort;
        return proved;
    }

    // The search is over, so a method that ran out of its share of the time can have the rest. More time is no cure for memory.
    ProofResult Finish()
    {
        foreach (var contender in contenders.FindAll(contender => contender.Limit is not null && contender.TimeLeft <= TimeSpan.Zero))
        {
            if (contender.Method.TryProve(checks.CheckedUpTo) is { } proved)
                return proved;
            contender.Limit = null;
        }

        var stopped = contenders.Find(contender => contender.Limit is not null);
        return new Unsettled(stopped is null ? contenders[^1].Method.Obstacle : new LimitReached(stopped.Limit!.Message));
    }

    sealed class Contender(IProofMethod method)
    {
        public IProofMethod Method => method;

        public TimeSpan TimeLeft { get; set; }

        /// <summary>What has stopped it, if anything has.</summary>
        public LimitException? Limit { get; set; }
    }
}

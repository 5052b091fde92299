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
    readonly SystemChecks checks;
    readonly Job job;
    readonly List<Contender> contenders;

    SizeSearch(SystemChecks checks, IProofMethod[] methods)
    {
        this.checks = checks;
        job = checks.Model.Job;

        // An abstraction that will not close must not keep the search from a violation. Each gets half of what is left.
        contenders = [.. methods.Select((method, rank) => new Contender(method) { TimeLeft = job.Limits.Time / (2 << rank) })];
    }

    public static ProofResult Prove(SystemChecks checks)
    {
        if (!Abstraction.Suits(checks.Model.Shape))
            return new SizeSearch(checks, [new ViewProof(checks)]).Prove();

        var counters = new CounterProof(checks);
        ProofResult result;
        try
        {
            result = new SizeSearch(checks, [new ViewProof(checks), counters]).Prove();
        }
        catch (LimitException limit)
        {
            result = new Unsettled(new LimitReached(limit.Message));
        }

        return result is Unsettled unsettled ? unsettled with { Run = counters.Run } : result;
    }

    ProofResult Prove()
    {
        Proved? byLemmas = null;
        job.Attempt(job.Limits.Time / 3, () => byLemmas = LemmaProof.TryProve(checks));
        if (byLemmas is not null)
            return byLemmas;

        int smallest = Sizes.Total(checks.Goal.Smallest);
        for (int total = smallest; job.Limits.AllowsSearching(total, smallest, job.Effort); total++)
        {
            if (checks.Refute(total) is { } refuted)
                return refuted with { IsSmallest = true };
            checks.CheckedUpTo = total;
            foreach (var contender in checks.HasStarted ? contenders : [])
            {
                if (contender.Limit is null && TryForAWhile(contender) is { } proved)
                    return proved;
            }
        }

        FixedSize.RequireStart(checks, checks.CheckedUpTo);
        return Finish();
    }

    Proved? TryForAWhile(Contender contender)
    {
        Proved? proved = null;
        var start = job.Elapsed;
        contender.Limit = job.Attempt(contender.TimeLeft, () => proved = contender.Method.TryProve(checks.CheckedUpTo));
        contender.TimeLeft -= job.Elapsed - start;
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

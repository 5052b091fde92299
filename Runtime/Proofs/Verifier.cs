using PiisDsl.Running;
using PiisDsl.Systems;

namespace PiisDsl.Proofs;

/// <summary>Runs one proof strategy as a job, and turns its end, also at a limit, into a verdict.</summary>
internal static class Verifier
{
    public static Verdict ForEverySize(Specification spec, VerifyOptions? options)
    {
        var job = new Job(options, spec.Declaration);
        int smallest = Sizes.Total(spec.Smallest);
        if (job.Limits.MaxAgents is { } most && most < smallest)
            throw new ArgumentOutOfRangeException(nameof(options), $"MaxAgents is {most}, but the spec needs {smallest} agents.");

        int largestView = job.Limits.SearchSize(smallest) + (Seating.SpareSeats * spec.Smallest.Length);
        int mostAgents = Math.Max(largestView, spec.Cutoff is { } cutoff ? Sizes.Total(cutoff) : 0);
        return Run(spec, job, mostAgents, spec.Model.Linked.Interacts ? ViewProof.Prove : CutoffProof.Prove);
    }

    public static Verdict ForTotal(Specification spec, int total, VerifyOptions? options) =>
        Run(spec, new Job(options, spec.Declaration), total, inquiry => FixedSize.Check(inquiry, total));

    public static Verdict ForSplit(Specification spec, int[] agents, VerifyOptions? options) =>
        Run(spec, new Job(options, spec.Declaration), Sizes.Total(agents), inquiry => FixedSize.Check(inquiry, agents));

    static Verdict Run(Specification spec, Job job, int mostAgents, Func<Inquiry, Conclusion> strategy)
    {
        Inquiry? inquiry = null;
        Conclusion? conclusion = null;
        try
        {
            job.Run(mostAgents, () =>
            {
                inquiry = new Inquiry(spec, spec.Model.Tabulate(job), job);
                conclusion = strategy(inquiry);
            });
        }
        catch (LimitException limit)
        {
            string reason = $"{DescribeChecked(Sizes.Total(spec.Smallest), inquiry?.CheckedUpTo ?? 0)} {limit.Message}";
            return new Verdict(spec, new Conclusion(Outcome.Inconclusive, "is inconclusive", null, reason), job.Elapsed, null, []);
        }

        var notes = conclusion!.Outcome == Outcome.Holds ? inquiry!.Hollowness.Notes() : [];
        if (inquiry!.Violation is { IsCopied: true })
            notes.Add("The system is large, so this run was found among fewer agents, whom the others copy. A shorter one may exist.");
        return new Verdict(spec, conclusion, job.Elapsed, inquiry.Violation, notes);
    }

    static string DescribeChecked(int smallest, int largest) => (largest - smallest) switch
    {
        < 0 => "No size was checked to the end.",
        0 => $"It holds for n = {smallest}.",
        _ => $"It holds for n = {smallest} to {largest}.",
    };
}

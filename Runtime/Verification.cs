using PiisDsl.Checking;
using PiisDsl.Proofs;
using PiisDsl.Reports;
using PiisDsl.Running;
using PiisDsl.Symbolic;

namespace PiisDsl;

/// <summary>Runs one proof method as a job, and turns its end, also at a limit, into a verdict.</summary>
internal static class Verification
{
    public static Verdict ForEverySize(Specification spec, VerifyOptions? options)
    {
        var (goal, model) = (spec.Goal, spec.Model.Linked);
        int smallest = Sizes.Total(goal.Smallest);
        if (Sizes.AreFixed(model.Shape))
            return ForTotal(spec, smallest, options);

        var job = new Job(options, spec.Declaration);
        if (job.Limits.MaxAgents is { } most && most < smallest)
            throw new ArgumentOutOfRangeException(nameof(options), $"MaxAgents is {most}, but the spec needs {smallest} agents.");
        if (goal.HasCutoff(model))
            return Run(spec, job, Limits.MostAgents, CutoffProof.Prove);
        int spareSeats = VariableOrder.MostOutsiders(model) * goal.Smallest.Length;
        return Run(spec, job, job.Limits.LargestSearchSize(smallest) + spareSeats, SizeSearch.Prove);
    }

    public static Verdict ForTotal(Specification spec, int total, VerifyOptions? options) =>
        Run(spec, new Job(options, spec.Declaration), total, checks => FixedSize.Check(checks, total));

    public static Verdict ForSplit(Specification spec, int[] agents, VerifyOptions? options) =>
        Run(spec, new Job(options, spec.Declaration), Sizes.Total(agents), checks => FixedSize.Check(checks, agents));

    static Verdict Run(Specification spec, Job job, int mostAgents, Func<SystemChecks, ProofResult> prove)
    {
        var goal = spec.Goal is FormulaGoal { Sentence.Agents: not null } formula ? formula with { Agents = mostAgents } : spec.Goal;
        SystemChecks? checks = null;
        ProofResult result;
        try
        {
            result = spec.Model.Run(job, mostAgents, model => Validated(prove(checks = new SystemChecks(model, goal)), checks));
        }
        catch (LimitException limit)
        {
            result = new Unsettled(new LimitReached(limit.Message));
        }

        var conclusion = Conclusion.Of(result, goal, spec.Model.Linked.Shape, checks?.CheckedUpTo ?? 0);
        List<string> notes = [.. checks is null ? [] : Notes.Of(result, checks, spec.Model), .. Notes.OfNeighbours(spec.Model)];
        return new Verdict(spec, conclusion, job.Elapsed, (result as Refuted)?.Trace, notes);
    }

    static ProofResult Validated(ProofResult result, SystemChecks checks)
    {
        if (result is Proved proved)
            StepValidation.Run(checks.Model, proved.Argument is OneSize size ? size.Total : checks.CheckedUpTo);
        return result;
    }
}

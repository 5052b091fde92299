using System.Globalization;
using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Language.Tables;
using PiisDsl.Reports;
using PiisDsl.Running;
using PiisDsl.Validation;

namespace PiisDsl.Tests.Counters;

/// <summary>Runs counter abstraction by itself. In a verification, the search of small systems would hide most of its mistakes.</summary>
internal static class Counting
{
    public static readonly int Scale = int.Parse(Environment.GetEnvironmentVariable("PIISDSL_SCALE") ?? "1", CultureInfo.InvariantCulture);

    public static readonly VerifyOptions Patient = new() { TimeLimit = Timeout.InfiniteTimeSpan };

    static readonly Precision[] Precisions =
        [Precision.Vague, new(1, 1), new(2, 1) { FollowsNamedAgents = true }, new(1, 2), new(3, 1), new(2, 2)];

    /// <summary>The first of some low precisions that proves a spec for every size, the smallest included.</summary>
    public static Precision? FindProof(Specification spec, long work = 30_000) => Prove(spec, work)?.Graph.Abstraction.Precision;

    /// <summary>The proof itself. Its censuses are held against real runs.</summary>
    public static CounterCheck? Prove(Specification spec, long work = 30_000) =>
        Proofs.Solo.Run(spec.Model.Behaviour, Patient, model =>
        {
            foreach (var precision in model.Shape.HasTopology ? [] : Precisions)
            {
                if (precision.IsVague && CounterCheck.DetailFor(spec.Goal) != Detail.Targets)
                    continue;
                using var meter = new WorkMeter(model.Job);
                CounterCheck? check = null;
                try
                {
                    if (!model.Job.TryWithin(work * Work.OfCall, () => check = new CounterCheck(model, spec.Goal, precision, 0, meter)))
                        break;
                    if (check!.Obstruction is not { } run)
                        return AllowingRealRuns(check, model, spec.Goal.Smallest);
                    Assert.Contains("\n  start  ", AbstractRunText.Write(run, spec.Goal));
                }
                catch (GaveUpException)
                {
                    break;
                }
            }

            return null;
        });

    static CounterCheck AllowingRealRuns(CounterCheck check, ActiveModel model, int[] smallest)
    {
        foreach (int more in (int[])[0, 3])
        {
            int[] sizes = [.. model.Shape.Templates.Select((template, index) => template.Instances ?? smallest[index] + more)];
            InvariantCheck.Run(model, sizes, check.Invariant, workOfProof: 0);
        }

        return check;
    }
}

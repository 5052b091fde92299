using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>
/// Proves a goal on counter abstractions of growing precision. Their size is exponential in the local states, so the work that they may
/// take is bounded, by an amount that grows with the sizes that are to be searched.
/// </summary>
internal sealed class CounterProof(Attempt attempt)
{
    const long WorkPerSquaredSize = 80 * Work.Millisecond;

    // A goal that needs counting has no hope without the coarsest counts.
    const int FactorForCoarsest = 8;
    const int FirstFineRung = 3;

    readonly bool countsAgents = HasCount(attempt.Model.Behaviour.Program);
    CountersTooCoarse obstacle = new();

    /// <summary>The goal rests on what a view cannot say: that an unnamed agent exists or moves, or how many there are.</summary>
    public static bool IsNeeded(Behaviour behaviour, Goal goal) =>
        CounterCheck.DetailFor(goal) != Detail.Targets
        || ((FormulaGoal)goal).Sentence.Body.Nodes().Exists(node => node is Exists)
        || HasCount(behaviour.Program);

    public static ProofResult Run(Attempt attempt) => new CounterProof(attempt).Run();

    /// <summary>Views are the better tool for a plain invariant, so they get to fail twice, or to take long.</summary>
    public static ProofResult RunAfterViews(Attempt attempt)
    {
        attempt.Await(known => known.FailedViewSize > attempt.Smallest || known.Search?.Spent >= Work.Second / 8);
        return Run(attempt);
    }

    /// <summary>The threshold rises by one. In between, the low thresholds are tried with periods.</summary>
    static Precision Rung(int rung)
    {
        ReadOnlySpan<(int Threshold, int Period)> first =
            [(0, 1), (1, 1), (1, 1), (2, 1), (3, 1), (2, 2), (4, 1), (2, 3), (5, 1), (4, 2), (6, 1), (2, 4), (7, 1)];
        var (threshold, period) = rung < first.Length ? first[rung] : (first[^1].Threshold + 1 + rung - first.Length, 1);
        return new Precision(threshold, period) { FollowsNamedAgents = rung >= 2 };
    }

    static bool HasCount(StepProgram? program) =>
        program is not null
        && program.Procedures.SelectMany(procedure => procedure.Body.SelfAndDescendants())
            .Any(code => code is Sweep { Kind: SweepKind.Count });

    /// <summary>
    /// Below a threshold of 2, one agent can pass for several, so a finer abstraction may well be a smaller one. So those precisions take
    /// growing turns with the first of the others, and each turn starts from nothing.
    /// </summary>
    ProofResult Run()
    {
        long sizes = attempt.Job.Limits.SearchSize(attempt.Smallest) - attempt.Smallest + 1;
        long left = WorkPerSquaredSize * sizes * sizes;
        long forCoarsest = IsNeeded(attempt.Model.Behaviour, attempt.Goal) ? FactorForCoarsest * left : left;
        int rung = FirstFineRung;
        var open = Enumerable.Range(0, rung + 1).Select(Rung).Where(IsOfUse).ToList();
        for (long turn = WorkPerSquaredSize; open.Count > 0; turn *= 4)
        {
            for (int index = 0; index < open.Count;)
            {
                var precision = open[index];
                if (!attempt.AwaitSize(Math.Max(attempt.Smallest, precision.Counts - 2)))
                    open.RemoveAt(index);
                else if (Try(precision, turn, most: index == 0 && precision.Threshold < 2 ? forCoarsest : left) is { } proved)
                    return proved;
                else if (open.Contains(precision))
                    index++;
            }
        }

        return new Unsettled(obstacle);

        Proved? Try(Precision precision, long turn, long most)
        {
            Proved? proved = null;
            long start = attempt.Job.Spent, budget = open.Count == 1 ? most : Math.Min(turn, most);
            bool isFinished = attempt.Job.TryWithin(budget, () => proved = TryProve(precision));
            if (isFinished || budget == most)
                open.Remove(precision);
            if (isFinished && precision.Threshold >= 2)
            {
                left -= attempt.Job.Spent - start;
                open.Add(Rung(++rung));
            }

            obstacle = obstacle with { HasRunOutOfWork = obstacle.HasRunOutOfWork || (!isFinished && budget == most) };
            return proved;
        }
    }

    bool IsOfUse(Precision precision) => precision switch
    {
        { IsVague: true } => countsAgents && CounterCheck.DetailFor(attempt.Goal) == Detail.Targets,
        { Threshold: 1, FollowsNamedAgents: true } => attempt.Goal is FormulaGoal goal && goal.Sentence.Variables.Any(HoldsReferences),
        _ => true,
    };

    bool HoldsReferences(Variable variable) =>
        attempt.Model.Shape.Templates[variable.Template].Fields.Any(field => field.Domain.IsReference);

    Proved? TryProve(Precision precision)
    {
        int checkedUpTo = attempt.Known.CheckedUpTo;
        attempt.Job.Enter("counting agents", checkedUpTo);
        using var meter = new WorkMeter(attempt.Job);
        try
        {
            var check = new CounterCheck(attempt.Model, attempt.Goal, precision, checkedUpTo, meter);
            if (check.Obstruction is null)
            {
                var vacuity = attempt.Known.Vacuity.After(check);
                return new Proved(new ByCounters(precision, checkedUpTo), check.Graph.Nodes.Count, vacuity, check.Invariant);
            }

            // A run without a period is easier to read.
            bool isPlain = precision is { IsVague: false, Period: 1 };
            obstacle = obstacle with { Run = isPlain ? check.Obstruction : obstacle.Run, GaveUp = null, CountsAgents = countsAgents };
        }
        catch (GaveUpException exception)
        {
            obstacle = obstacle with { Run = null, GaveUp = exception.Message };
        }

        attempt.Published.Obstruction = obstacle.Run;
        return null;
    }
}

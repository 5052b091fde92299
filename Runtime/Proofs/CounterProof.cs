using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>
/// Proves a goal on counter abstractions of growing precision. Their size is exponential in the local states, so the work that they may
/// take is bounded, and grows with the sizes that have been searched.
/// </summary>
internal sealed class CounterProof(SystemChecks checks) : IProofMethod
{
    const long WorkPerSquaredSize = 40_000;

    // A goal that needs counting has no hope without the coarsest counts, so they keep pace with the diagrams, and get more at the end.
    const int FactorOfLastChance = 8;

    // Views are the better tool for a plain invariant. They get a head start, and most of the work while the search goes on.
    const int SizesLeftToViews = 2;
    const int ShareBesideViews = 16;
    const int WorkPerEffort = 128;

    readonly Job job = checks.Model.Job;
    readonly int smallest = Sizes.Total(checks.Goal.Smallest);

    /// <summary>The precisions that are due, with the work that has proved too little for each.</summary>
    readonly List<(Precision Precision, long InsufficientWork)> open = [];

    int rungs;
    long spent;
    bool? needsUnnamedAgents;
    bool? countsAgents;

    public Obstacle Obstacle => Latest with { HasRunOutOfWork = open.Count > 0 };

    public AbstractRun? Run => Latest.Run;

    CountersTooCoarse Latest { get; set; } = new();

    /// <summary>The goal rests on what a view cannot say: that an unnamed agent exists or moves, or how many there are.</summary>
    bool NeedsUnnamedAgents => needsUnnamedAgents ??= SpeaksOfUnnamedAgents(checks.Goal) || CountsAgents;

    int LastSize => job.Limits.SearchSize(smallest);

    bool CountsAgents => countsAgents ??= HasCount(checks.Model.Behaviour.Program);

    public Proved? TryProve(int checkedUpTo)
    {
        if (Allowance(checkedUpTo) == 0)
            return null;
        for (; Rung(rungs) is var precision && precision.Counts <= checkedUpTo + 2; rungs++)
        {
            if (IsOfUse(precision))
                open.Add((precision, 0));
        }

        for (int index = 0; index < open.Count;)
        {
            if (TryProve(index, checkedUpTo, out bool isFinished) is { } proved)
                return proved;

            // Below 2, one agent in a local state can pass for several, so a finer abstraction may well be a smaller one.
            if (isFinished)
                open.RemoveAt(index);
            else if (open[index++].Precision.Threshold >= 2)
                break;
        }

        return null;
    }

    /// <summary>The threshold rises by one. In between, the low thresholds are tried with periods.</summary>
    static Precision Rung(int rung)
    {
        ReadOnlySpan<(int Threshold, int Period)> first =
            [(0, 1), (1, 1), (1, 1), (2, 1), (3, 1), (2, 2), (4, 1), (2, 3), (5, 1), (4, 2), (6, 1), (2, 4), (7, 1)];
        var (threshold, period) = rung < first.Length ? first[rung] : (first[^1].Threshold + 1 + rung - first.Length, 1);
        return new Precision(threshold, period) { FollowsNamedAgents = rung >= 2 };
    }

    static bool SpeaksOfUnnamedAgents(Goal goal) =>
        CounterCheck.DetailFor(goal) != Detail.Targets || ((FormulaGoal)goal).Sentence.Body.Nodes().Exists(node => node is Exists);

    static bool HasCount(StepProgram? program) =>
        program is not null
        && program.Procedures.SelectMany(procedure => procedure.Body.SelfAndDescendants())
            .Any(code => code is Sweep { Kind: SweepKind.Count });

    bool IsOfUse(Precision precision) => precision switch
    {
        { IsVague: true } => CountsAgents && CounterCheck.DetailFor(checks.Goal) == Detail.Targets,
        { Threshold: 1, FollowsNamedAgents: true } => checks.Goal is FormulaGoal goal && goal.Sentence.Variables.Any(HoldsReferences),
        _ => true,
    };

    bool HoldsReferences(Variable variable) =>
        checks.Model.Shape.Templates[variable.Template].Fields.Any(field => field.Domain is ReferenceDomain);

    long Allowance(int checkedUpTo, bool isCoarsest = false)
    {
        long sizes = Math.Min(checkedUpTo, LastSize) - smallest + 1;
        long work = WorkPerSquaredSize * sizes * sizes;
        bool isLast = checkedUpTo >= LastSize;
        if (NeedsUnnamedAgents && isCoarsest)
            return Math.Max(isLast ? FactorOfLastChance * work : work, 2 * WorkPerEffort * job.Effort);
        if (NeedsUnnamedAgents || isLast)
            return work;
        return sizes <= SizesLeftToViews ? 0 : Math.Min(work / ShareBesideViews, WorkPerEffort * job.Effort);
    }

    /// <summary>An attempt starts from nothing, so it is repeated only once it can have twice the work.</summary>
    Proved? TryProve(int index, int checkedUpTo, out bool isFinished)
    {
        var (precision, insufficientWork) = open[index];
        long work = Allowance(checkedUpTo, isCoarsest: index == 0 && precision.KnowsLoneAgents) - spent;
        isFinished = false;
        if (work <= 2 * insufficientWork)
            return null;

        using var meter = new WorkMeter(job, work);
        try
        {
            var proved = TryProve(precision, checkedUpTo, meter);
            (spent, isFinished) = (spent + meter.Spent, true);
            return proved;
        }
        catch (OutOfWorkException)
        {
            open[index] = (precision, work);
            return null;
        }
    }

    Proved? TryProve(Precision precision, int checkedUpTo, WorkMeter meter)
    {
        job.Enter("counting agents", checkedUpTo);
        CounterCheck check;
        try
        {
            check = new CounterCheck(checks.Model, checks.Goal, precision, checkedUpTo, meter);
            if (check.Obstruction is null)
                checks.Vacuity.Observe(check);
        }
        catch (GaveUpException exception)
        {
            Latest = new CountersTooCoarse { GaveUp = exception.Message };
            return null;
        }

        if (check.Obstruction is null)
            return new Proved(new ByCounters(precision), check.Graph.Nodes.Count);

        // A run without a period is easier to read.
        bool isPlain = precision is { IsVague: false, Period: 1 };
        Latest = new CountersTooCoarse { Run = isPlain ? check.Obstruction : Latest.Run, CountsAgents = CountsAgents };
        return null;
    }
}

using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Proofs;

/// <summary>
/// Proves a goal on counter abstractions. Their size is exponential in the local states, so the work that they may take is bounded, by an
/// amount that grows with the sizes that are to be searched.
/// </summary>
internal sealed class CounterProof(Attempt attempt)
{
    const long WorkPerSquaredSize = 80 * Work.Millisecond;

    CountersTooCoarse obstacle = new();

    /// <summary>The threshold rises by one. In between, the low thresholds are tried with periods.</summary>
    public static IEnumerable<Precision> FinePrecisions =>
        new Precision[] { new(2, 1), new(3, 1), new(2, 2), new(4, 1), new(2, 3), new(5, 1), new(4, 2), new(6, 1), new(2, 4) }
            .Concat(Enumerable.Range(7, Limits.MostAgents).Select(threshold => new Precision(threshold, 1)))
            .Select(precision => precision with { FollowsNamedAgents = true });

    /// <summary>Below a threshold of 2, one agent can pass for several, so any of these may be the smallest abstraction.</summary>
    public static IEnumerable<Precision> CoarsePrecisions(Behaviour behaviour, Goal goal)
    {
        if (CountsAgents(behaviour) && CounterCheck.DetailFor(goal) == Detail.Targets)
            yield return Precision.Vague;
        yield return new Precision(1, 1);
        if (goal is FormulaGoal formula && formula.Sentence.Variables.Any(HoldsReferences))
            yield return new Precision(1, 1) { FollowsNamedAgents = true };

        bool HoldsReferences(Variable variable) =>
            behaviour.Shape.Templates[variable.Template].Fields.Any(field => field.Domain.IsReference);
    }

    /// <summary>The goal rests on what a view cannot say: that an unnamed agent exists or moves, or how many there are.</summary>
    public static bool IsNeeded(Behaviour behaviour, Goal goal) =>
        CounterCheck.DetailFor(goal) != Detail.Targets
        || ((FormulaGoal)goal).Sentence.Body.Nodes().Exists(node => node is Exists)
        || CountsAgents(behaviour);

    /// <summary>Tries some precisions one after another.</summary>
    /// <param name="budgetFactor">Multiplies the work that they may take together.</param>
    public static ProofResult Run(Attempt attempt, IEnumerable<Precision> precisions, int budgetFactor = 1)
    {
        var proof = new CounterProof(attempt);
        long sizes = attempt.Job.Limits.SearchSize(attempt.Smallest) - attempt.Smallest + 1;
        var due = precisions.TakeWhile(precision => attempt.AwaitSize(Math.Max(attempt.Smallest, precision.Counts - 2)));
        Proved? proved = null;
        long budget = budgetFactor * WorkPerSquaredSize * sizes * sizes;
        bool isFinished = attempt.Job.TryWithin(budget, () => proved = due.Select(proof.TryProve).FirstOrDefault(each => each is not null));
        return proved is null ? new Unsettled(proof.obstacle with { HasRunOutOfWork = !isFinished }) : proved;
    }

    static bool CountsAgents(Behaviour behaviour) =>
        behaviour.Program?.Procedures.SelectMany(procedure => procedure.Body.SelfAndDescendants())
            .Any(code => code is Sweep { Kind: SweepKind.Count }) == true;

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
            obstacle = new() { Run = isPlain ? check.Obstruction : obstacle.Run, CountsAgents = CountsAgents(attempt.Model.Behaviour) };
        }
        catch (GaveUpException exception)
        {
            obstacle = new() { GaveUp = exception.Message };
        }

        attempt.Published.Obstruction = obstacle.Run ?? attempt.Published.Obstruction;
        return null;
    }
}

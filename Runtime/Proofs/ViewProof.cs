using System.Numerics;
using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Relations;
using PiisDsl.Running;
using PiisDsl.Structures;
using PiisDsl.Symbolic;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>Proves a goal on view abstractions, each of which stands for a family of systems.</summary>
internal sealed class ViewProof(Attempt attempt)
{
    const int MostWatchedFields = 8;
    const long WorkBeforeLookahead = 4 * Work.Millisecond;

    /// <summary>Together, these and the systems already checked or proved are all systems.</summary>
    readonly List<Family> unproved = [Family.AtLeast(attempt.Model.Shape, attempt.Goal.Smallest)];

    readonly List<ForbiddenViews> invariant = [];
    Vacuity vacuity = attempt.Known.Vacuity;
    BigInteger views;

    public static ProofResult Run(Attempt attempt) => new ViewProof(attempt).Run();

    ProofResult Run()
    {
        for (int size = attempt.Smallest; attempt.Job.Limits.AllowsSize(size, attempt.Smallest, attempt.Job.Spent); size++)
        {
            if (!attempt.AwaitSize(size))
                break;
            while (unproved.Find(family => Sizes.Total(family.Agents) <= size) is { } family)
            {
                if (!Proves(family) && !FieldsToWatch(family).Any(field => Proves(family with { WatchedField = field })))
                    Refine(family);
                unproved.Remove(family);
            }

            if (unproved.Count == 0)
                return new Proved(new ByViews(size), views, vacuity.Intersect(attempt.Known.Vacuity), new ViewInvariant(invariant));
            attempt.Published.FailedViewSize = size;

            // Proofs that fail at ever higher cost hint at a violation, so the search gets as much work as they have had.
            int lastSize = attempt.Job.Limits.SearchSize(attempt.Smallest);
            if (attempt.Job.Spent > WorkBeforeLookahead)
                attempt.Await(known => known.CheckedUpTo >= lastSize || known.Search?.Spent >= attempt.Job.Spent);
        }

        return new Unsettled(new ViewsTooCoarse());
    }

    /// <summary>Last writers are tried at one size, which has room for that agent.</summary>
    IEnumerable<int> FieldsToWatch(Family family)
    {
        bool mayHelp = Sizes.Total(family.Agents) == attempt.Smallest + 1
            && attempt.Goal is FormulaGoal formula
            && !formula.Sentence.Body.Nodes().Exists(node => node is Until);
        return mayHelp ? LastWriters.WatchableFields(attempt.Model.Shape).Take(MostWatchedFields) : [];
    }

    bool Proves(Family family)
    {
        bool isProved = false;
        attempt.Job.WithDiagrams(bdd => isProved = Proves(bdd, family));
        return isProved;
    }

    bool Proves(BddManager bdd, Family family)
    {
        var goal = attempt.Goal;
        attempt.Job.Enter("computing views", Sizes.Total(family.Agents));
        var relations = ModelRelations.Create(bdd, attempt.Model, family, goal.ReservedLevels, goal.Readings);
        if (ViewSystem.TryExplore(relations, PlainViolations.Forbidden(relations, goal)) is not { } system
            || !Faults.Reached(system, goal).IsEmpty)
            return false;
        var check = GoalCheck.Run(system, goal, withSyncFairness: true);
        if (!check.Holds)
            return false;
        vacuity = vacuity.After(check);
        invariant.Add(new ForbiddenViews(family, system.Order, bdd.ToCircuit(!system.Reachable)));
        views = system.CountStates();
        return true;
    }

    /// <summary>A single system is left to the search.</summary>
    void Refine(Family family)
    {
        var (exactly, more) = Sizes.Split(family);
        unproved.AddRange(exactly.IsOneSystem ? [more] : [exactly, more]);
    }
}

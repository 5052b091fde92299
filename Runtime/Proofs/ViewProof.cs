using System.Numerics;
using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Relations;
using PiisDsl.Structures;
using PiisDsl.Symbolic;

namespace PiisDsl.Proofs;

/// <summary>Proves a goal on view abstractions, each of which stands for a family of systems.</summary>
internal sealed class ViewProof(SystemChecks checks) : IProofMethod
{
    const int MostWatchedFields = 8;

    /// <summary>Together, these and the systems already checked or proved are all systems.</summary>
    readonly List<Family> unproved =
        [new Family(checks.Goal.Smallest, [.. checks.Model.Shape.Templates.Select(template => template.Instances is null)])];

    int viewSize;
    BigInteger views;

    public Obstacle Obstacle => new ViewsTooCoarse(checks.CheckedUpTo);

    /// <summary>The least size of views that has not proved too small.</summary>
    public int SmallestOpenSize => unproved.Min(family => Sizes.Total(family.Agents));

    public Proved? TryProve(int checkedUpTo)
    {
        while (unproved.Find(family => Sizes.Total(family.Agents) <= checkedUpTo) is { } family)
        {
            if (Proves(family) || FieldsToWatch(family).Any(field => Proves(family with { WatchedField = field })))
                viewSize = Math.Max(viewSize, Sizes.Total(family.Agents));
            else
                Refine(family);
            unproved.Remove(family);
        }

        return unproved.Count == 0 ? new Proved(new ByViews(viewSize), views) : null;
    }

    /// <summary>Last writers are tried at one size, which has room for that agent.</summary>
    IEnumerable<int> FieldsToWatch(Family family)
    {
        bool mayHelp = Sizes.Total(family.Agents) == Sizes.Total(checks.Goal.Smallest) + 1
            && checks.Goal is FormulaGoal formula
            && !formula.Sentence.Body.Nodes().Exists(node => node is Until);
        return mayHelp ? LastWriters.WatchableFields(checks.Model.Shape).Take(MostWatchedFields) : [];
    }

    bool Proves(Family family)
    {
        bool isProved = false;
        checks.Model.Job.WithDiagrams(bdd => isProved = Proves(bdd, family));
        return isProved;
    }

    bool Proves(BddManager bdd, Family family)
    {
        var goal = checks.Goal;
        checks.Model.Job.Enter("computing views", Sizes.Total(family.Agents));
        var relations = ModelRelations.Create(bdd, checks.Model, family, goal.ReservedLevels, goal.Readings);
        if (ViewSystem.TryExplore(relations, Invariants.Forbidden(relations, goal)) is not { } system
            || !Faults.Reached(system, goal).IsEmpty)
            return false;
        var check = GoalCheck.Run(system, goal, withSyncFairness: true);
        if (!check.Holds)
            return false;
        checks.Vacuity.Observe(check);
        views = system.CountStates();
        return true;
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
}

using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Tables;
using PiisDsl.Proofs;
using PiisDsl.Symbolic;
using PiisDsl.Validation;

namespace PiisDsl.Numbers;

/// <summary>Proves a plain invariant by lemmas that speak of the differences between integers.</summary>
/// <param name="size">Null for every size.</param>
/// <param name="patience">How many guesses may turn out wrong in one search.</param>
/// <param name="moreAgents">How many a view may have beyond those that the goal names.</param>
internal sealed class StampProof(Attempt attempt, OneSize? size, int patience, int moreAgents)
{
    const int MostViewSize = 4;
    const int LargestExactSystem = 6;

    readonly FormulaGoal goal = (FormulaGoal)attempt.Goal;

    int LargestView => Math.Max(attempt.Smallest, Math.Min(attempt.Smallest + moreAgents, MostAgents));

    int MostAgents => Math.Min(MostViewSize, size?.Agents ?? attempt.Job.Limits.MaxAgents ?? MostViewSize);

    public static bool Suits(Behaviour behaviour, Goal goal) =>
        goal is FormulaGoal formula && PlainInvariant.ClausesOf(formula.Sentence) is not null && Hypothesis.Suits(behaviour, goal);

    public ProofResult Run()
    {
        var hypothesis = new Hypothesis(attempt.Model.Behaviour, goal, attempt.Job);
        attempt.Published.Integers ??= hypothesis.Unproved(IntegerKind.Stamp);
        foreach (var ranged in hypothesis.Ranged())
        {
            var finder = new StampFinder(hypothesis, ranged, goal, attempt.Job);
            if (TryProve(finder) is not { } lemmas)
                continue;
            var argument = new ByLemmas(lemmas.Max(each => Sizes.Total(each.Family.Agents))) { Only = size };
            return new Proved(argument, lemmas[0].Sets.Outputs.Length, Vacuity.Unknown, new ViewInvariant(lemmas))
            {
                Derived = hypothesis.InWindows,
                Windowed = finder.Windowed,
                Integers = hypothesis.Roles(ranged, IntegerKind.Stamp),
            };
        }

        return new Unsettled(new NothingFound());
    }

    List<ForbiddenViews>? TryProve(StampFinder finder)
    {
        try
        {
            var forAll = Prove(finder, Family.AtLeast(attempt.Model.Shape, goal.Smallest));
            if (forAll is not null || size is not { Agents: <= LargestExactSystem })
                return forAll;
            var exact = size.Systems(attempt.Model.Shape, goal).Select(agents => finder.Find(Family.Exactly(agents), patience)).ToList();
            return exact.Contains(null) ? null : exact.ConvertAll(lemmas => lemmas!);
        }
        catch (TabulationStoppedException)
        {
            // The code does what a stamp cannot, or a sampled system does not start. If the model is at fault, the search says so.
            return null;
        }
    }

    /// <summary>Lemmas for a family, or else for the two into which it can be split. Null if it finds none.</summary>
    List<ForbiddenViews>? Prove(StampFinder finder, Family family)
    {
        if ((finder.IsHopeless && !family.IsOneSystem) || Sizes.Total(family.Agents) > LargestView)
            return null;
        if (finder.Find(family, patience) is { } lemmas)
            return [lemmas];
        if (family.IsOneSystem)
            return null;
        var (exactly, more) = Sizes.Split(family);
        return Prove(finder, more) is { } larger && Prove(finder, exactly) is { } rest ? [.. larger, .. rest] : null;
    }
}

using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Relations;
using PiisDsl.Structures;

namespace PiisDsl.Checking;

/// <summary>Finds violations that show in a single state, without a search for paths or for states that look alike.</summary>
/// <param name="violating">Gives the states that violate a literal.</param>
internal sealed class PlainViolations(BddManager bdd, Func<Literal, Diagram> violating)
{
    readonly Dictionary<Formula, Diagram> known = [];

    /// <summary>The states that refute a goal merely by being reachable, so that a search can stop at the first.</summary>
    public static Diagram Forbidden(ModelRelations relations, Goal goal)
    {
        var (bdd, order) = (relations.Steps.Bdd, relations.Steps.Order);
        if (goal is not FormulaGoal formula || (!order.Family.IsOneSystem && SomeView.Suffices(formula.Sentence)))
            return bdd.False;
        var instances = Grounding.Instances(formula.Sentence, relations.Model.Shape, order.Family, relations.Model.Job);
        return bdd.Union(instances, sentence =>
            new PlainViolations(bdd, new Atoms(relations.Atoms, order, sentence).PlainlyViolating).Forbidden(sentence.Body));
    }

    /// <summary>The states that violate what a formula requires at once.</summary>
    public Diagram Of(Formula formula) => known.TryGetValue(formula, out var states) ? states : known[formula] = Compute(formula);

    Diagram Forbidden(Formula sentence) => sentence switch
    {
        AllPaths all => Forbidden(all.Body),
        Conjunction conjunction => Checker.Combine(bdd, conjunction, Forbidden),
        Release { Left: Constant { Value: false } } always => Of(always.Right),
        Constant or Literal or Deadlock or Disjunction or Temporal or Knows => bdd.False,
        _ => throw sentence.Unexpected(),
    };

    // What is known is true, and what holds from now on holds now.
    Diagram Compute(Formula formula) => formula switch
    {
        Literal literal => violating(literal),
        Junction junction => Checker.Combine(bdd, junction, Of),
        Knows knows => Of(knows.Body),
        AllPaths all => Of(all.Body),
        Release release => Of(release.Right),
        Constant constant => constant.Value ? bdd.False : bdd.True,
        Deadlock or Until => bdd.False,
        _ => throw formula.Unexpected(),
    };
}

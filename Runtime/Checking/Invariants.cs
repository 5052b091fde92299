using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Systems;

namespace PiisDsl.Checking;

/// <summary>Finds states that refute a sentence merely by being reachable, so that a search for views can give up at the first.</summary>
internal sealed class Invariants(BddManager bdd, Atoms atoms)
{
    readonly Dictionary<Formula, Diagram> known = [];

    public Diagram Forbidden(Formula sentence) => sentence switch
    {
        AllPaths all => Forbidden(all.Body),
        Conjunction conjunction => Checker.Combine(bdd, conjunction, Forbidden),
        Release { Left: Constant { Value: false } } always => PlainlyViolating(always.Right),
        _ => bdd.False,
    };

    // What is known is true, and what holds from now on holds now.
    Diagram PlainlyViolating(Formula formula)
    {
        if (!known.TryGetValue(formula, out var states))
        {
            known[formula] = states = formula switch
            {
                Literal literal => atoms.Violating(literal),
                Junction junction => Checker.Combine(bdd, junction, PlainlyViolating),
                Knows knows => PlainlyViolating(knows.Body),
                AllPaths all => PlainlyViolating(all.Body),
                Release release => PlainlyViolating(release.Right),
                _ => bdd.False,
            };
        }

        return states;
    }
}

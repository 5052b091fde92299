using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Relations;
using PiisDsl.Structures;

namespace PiisDsl.Lemmas;

/// <summary>The states of groups that lemmas must rule out for a plain invariant to hold.</summary>
internal static class InvariantViolations
{
    /// <summary>Where a clause of the invariant is false, or cannot be evaluated.</summary>
    public static List<Part> Of(ActiveModel model, FormulaGoal goal, Group members)
    {
        var order = members.Layout.Order;
        var atoms = new GlobalAtoms(model.Behaviour, members);
        var parts = new List<Part>();
        foreach (var sentence in Grounding.Instances(goal.Sentence, model.Shape, order.Family, model.Job))
        {
            var literals = new Atoms(atoms, order, sentence);
            foreach (var clause in PlainInvariant.ClausesOf(sentence)!)
            {
                var unfolding = atoms.Unfold(step => Holds(clause, atom => atoms.Holds(step, literals.Ground(atom)), order.Bdd));
                parts.AddRange([.. unfolding.Parts(Ending.Refuses), .. unfolding.Parts(Ending.Faults)]);
            }
        }

        // A proposition must not fault on any agent of a line, also where no variable can stand.
        foreach (var reading in goal.Readings)
        {
            foreach (int member in Faults.Readers(order.Population, reading))
                parts.AddRange(atoms.Unfold(member, reading.Proposition).Parts(Ending.Faults));
        }

        return parts;
    }

    static Diagram Holds(Formula clause, Func<Comparison, Diagram> atomHolds, BddManager bdd) =>
        !new PlainViolations(bdd, literal => literal.NegatesText ? atomHolds(literal.Atom) : !atomHolds(literal.Atom)).Of(clause);
}

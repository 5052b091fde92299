using PiisDsl.Language.Formulas;
using PiisDsl.Running;

namespace PiisDsl.Checking;

/// <summary>Bounds the levels that any <see cref="Tableau"/> of a sentence can need.</summary>
internal sealed class TableauSize(int? agents)
{
    // More than any formula can spell out.
    const int MostOperators = FormulaCompiler.MaxLength / 2;

    // A pair for each operator, and for one rewritten copy of it.
    const int LevelsPerOperator = 4;

    readonly HashSet<Formula> seen = [];

    public static int LevelsFor(Sentence sentence, int? agents)
    {
        double operators = new TableauSize(agents).CountOperators(sentence.Body, copies: 1);
        return operators <= MostOperators
            ? LevelsPerOperator * (int)operators
            : throw new LimitException("A quantifier over a path formula has too many cases. Check fewer agents.");
    }

    /// <param name="copies">How many cases of the formula speak of one and the same path.</param>
    double CountOperators(Formula formula, double copies)
    {
        if (!seen.Add(formula))
            return 0;
        if (formula.IsStateFormula)
            copies = 1;
        else if (formula is Quantifier quantifier)
            copies *= Math.Pow(agents ?? throw formula.Unexpected(), quantifier.Variables.Count);

        double operators = formula is Temporal ? copies : 0;
        foreach (var child in formula.Children())
            operators += CountOperators(child, copies);
        return operators;
    }
}

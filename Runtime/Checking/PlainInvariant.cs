using PiisDsl.Language.Formulas;

namespace PiisDsl.Checking;

/// <summary>Recognises a sentence that only says that something about the present state of its named agents is always true.</summary>
internal static class PlainInvariant
{
    /// <summary>The things that it says are always true, or null if it says more.</summary>
    public static List<Formula>? ClausesOf(Sentence sentence)
    {
        var clauses = new List<Formula>();
        return AddAlways(sentence.Body, clauses) ? clauses : null;
    }

    static bool AddAlways(Formula formula, List<Formula> clauses)
    {
        if (formula is Conjunction both)
            return both.Operands.All(operand => AddAlways(operand, clauses));
        if (formula is not AllPaths { Body: Release { Left: Constant { Value: false }, Right: var body } })
            return false;
        var nodes = body.Nodes(node => node is not Conjunction);
        clauses.AddRange(nodes.FindAll(node => node is not Conjunction));
        return body.Nodes().TrueForAll(node => node is Constant or Literal or Junction);
    }
}

using PiisDsl.Language.Formulas;

namespace PiisDsl.Traces;

/// <summary>
/// Removes each <c>A</c> whose violation can simply continue the enclosing path: <c>AG (p -> AG q)</c> becomes <c>G (p -> G q)</c>.
/// The same states violate both, but one search then finds one run that is shortest as a whole.
/// </summary>
internal sealed class Flattener
{
    readonly Dictionary<Formula, Formula> known = [];

    public Formula Flatten(Formula formula) => known.TryGetValue(formula, out var flat) ? flat : known[formula] = Rebuild(formula);

    Formula Rebuild(Formula formula) => formula switch
    {
        AllPaths all => Flatten(all.Body),

        // One tableau for the cases of all agents would be large.
        Junction { IsQuantifier: true } => formula,
        Conjunction both => new Conjunction(both.Range, [.. both.Operands.Select(Flatten)]) { NegatesText = both.NegatesText },
        Disjunction either => FlattenOneOperand(either),
        Release { Left.IsStateFormula: true } release =>
            new Release(release.Range, release.Left, Flatten(release.Right)) { NegatesText = release.NegatesText },
        Until { Right.IsStateFormula: true } until =>
            new Until(until.Range, Flatten(until.Left), until.Right) { NegatesText = until.NegatesText },
        Constant or Literal or Deadlock or Temporal or Knows or CommonKnowledge or Negation => formula,
        _ => throw formula.Unexpected(),
    };

    // Every operand must be violated, and only one of them can have the rest of the path to itself.
    Disjunction FlattenOneOperand(Disjunction either)
    {
        Formula[] operands = [.. either.Operands];
        int chosen = Array.FindLastIndex(operands, operand => !operand.IsStateFormula);
        if (chosen < 0)
            chosen = Array.FindLastIndex(operands, operand => !Flatten(operand).IsStateFormula);
        if (chosen < 0 || operands.Count(operand => !operand.IsStateFormula) > 1)
            return either;
        operands[chosen] = Flatten(operands[chosen]);
        return new Disjunction(either.Range, operands) { NegatesText = either.NegatesText };
    }
}

using PiisDsl.Language.Formulas;

namespace PiisDsl.Traces;

/// <summary>
/// Splits a path formula at its conjunctions: a path violates <c>G (F p &amp;&amp; F q)</c> just if it violates <c>G F p</c> or
/// <c>G F q</c>. A tableau can be exponential in its operators, so many small ones are far cheaper than one for the whole.
/// </summary>
/// <param name="most">A formula that would have more parts stays whole.</param>
internal sealed class Alternatives(int most)
{
    const int FewOperators = 8;

    readonly Dictionary<Formula, List<Formula>> known = [];

    /// <summary>Formulas whose violations together are those of the path formula. A small one stays whole.</summary>
    public static List<Formula> Of(Formula path)
    {
        var nodes = path.Nodes(node => node.IsStateFormula);
        return nodes.FindAll(node => node is Temporal).Count <= FewOperators ? [path] : new Alternatives(nodes.Count).Split(path);
    }

    // Only shared nodes can give more parts than the formula has nodes, and then exponentially many.
    List<Formula> Split(Formula path)
    {
        if (!known.TryGetValue(path, out var parts))
        {
            parts = SplitOnce(path);
            known[path] = parts = parts.Count == 1 || parts.Count > most ? [path] : parts;
        }

        return parts;
    }

    List<Formula> SplitOnce(Formula path) => path switch
    {
        { IsStateFormula: true } => [path],
        Conjunction both => [.. both.Operands.SelectMany(Split)],
        Disjunction either when either.Operands.Where(operand => !operand.IsStateFormula).ToList() is [var only] =>
            [.. Split(only).Select(part => Replace(either, only, part))],

        // The other side of these operators is violated at many points, at each of which it could be for another reason.
        Release release => [.. Split(release.Right).Select(part => new Release(release.Range, release.Left, part))],
        Until until => [.. Split(until.Left).Select(part => new Until(until.Range, part, until.Right))],
        Disjunction => [path],
        _ => throw path.Unexpected(),
    };

    static Disjunction Replace(Disjunction either, Formula operand, Formula part) =>
        new(either.Range, [.. either.Operands.Select(each => each == operand ? part : each)]);
}

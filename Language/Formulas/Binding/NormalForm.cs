using PiisDsl.Language.Formulas.Parsing;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Pushes negations down to the atoms of a formula that has no errors.</summary>
internal sealed class NormalForm(Scope scope, AtomBinder atoms)
{
    // Each side of <-> is needed with both signs, so nested ones would double the work at every level.
    readonly Dictionary<Syntax, Formula> plain = [];
    readonly Dictionary<Syntax, Formula> negations = [];
    int enclosingModalities;
    int enclosingEquivalences;

    public List<Premise> Premises { get; } = [];

    public Formula Of(Syntax node, bool negated)
    {
        for (; node.Kind is SyntaxKind.Brackets or SyntaxKind.Not; node = node.Operands[0])
            negated ^= node.Kind == SyntaxKind.Not;

        var known = negated ? negations : plain;
        if (!known.TryGetValue(node, out var formula))
            known[node] = formula = Translate(node, negated);
        return formula;
    }

    static Junction Join(Syntax node, bool negated, bool all, params Formula[] operands) => all
        ? new Conjunction(node.Range, operands) { NegatesText = negated }
        : new Disjunction(node.Range, operands) { NegatesText = negated };

    Formula Translate(Syntax node, bool negated) => node.Kind switch
    {
        SyntaxKind.Atom => Atom((AtomSyntax)node, negated),
        SyntaxKind.And or SyntaxKind.Or => Chain(node, negated),
        SyntaxKind.Implies => Implication(node, negated),
        SyntaxKind.Iff => Equivalence(node, negated),
        SyntaxKind.AllPaths or SyntaxKind.SomePath => new AllPaths(node.Range, Of(node.Operands[0], negated)) { NegatesText = negated },
        SyntaxKind.Knows => new Knows(node.Range, scope.IndexOf(((KnowsSyntax)node).Agent.Text), Elsewhere(node.Operands[0], negated)),
        _ => Temporal(node, negated),
    };

    Formula Atom(AtomSyntax atom, bool negated) => atoms.ComparisonOf(atom) is { } comparison
        ? new Literal(atom.Range, comparison) { NegatesText = negated }
        : new Constant(atom.Range, atom.Left.IsWord("true") != negated) { NegatesText = negated };

    Junction Chain(Syntax node, bool negated)
    {
        var operands = new Formula[node.Operands.Length];
        for (int index = 0; index < operands.Length; index++)
            operands[index] = Of(node.Operands[index], negated);
        return Join(node, negated, all: (node.Kind == SyntaxKind.And) != negated, operands);
    }

    Junction Implication(Syntax node, bool negated)
    {
        var left = Of(node.Operands[0], !negated);
        if (!negated && enclosingEquivalences == 0)
            Premises.Add(new Premise(node.Operands[0].Unbracketed.Range, left, IsAtStartOnly: enclosingModalities == 0));
        return Join(node, negated, all: negated, left, Of(node.Operands[1], negated));
    }

    Junction Equivalence(Syntax node, bool negated)
    {
        Syntax left = node.Operands[0], right = node.Operands[1];
        enclosingEquivalences++;
        var forward = Join(node, negated, all: false, Of(left, true), Of(right, negated));
        var backward = Join(node, negated, all: false, Of(left, false), Of(right, !negated));
        enclosingEquivalences--;
        return Join(node, negated, all: true, forward, backward);
    }

    Temporal Temporal(Syntax node, bool negated)
    {
        bool isUntil = (node.Kind is SyntaxKind.Finally or SyntaxKind.Until) != negated;
        var left = node.Operands.Length == 1 ? new Constant(node.Token.Range, isUntil) : Elsewhere(node.Operands[0], negated);
        var right = Elsewhere(node.Operands[node.Operands.Length - 1], negated);
        return isUntil
            ? new Until(node.Range, left, right) { NegatesText = negated }
            : new Release(node.Range, left, right) { NegatesText = negated };
    }

    /// <summary>An operand that is tested in other states than the one that its operator is tested in.</summary>
    Formula Elsewhere(Syntax node, bool negated)
    {
        enclosingModalities++;
        var formula = Of(node, negated);
        enclosingModalities--;
        return formula;
    }
}

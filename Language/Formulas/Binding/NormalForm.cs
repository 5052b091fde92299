using PiisDsl.Language.Formulas.Parsing;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Pushes negations down to the atoms of a formula that has no errors.</summary>
internal sealed class NormalForm(AtomBinder atoms)
{
    // Each side of <-> is needed with both signs, so nested ones would double the work at every level.
    readonly Dictionary<Syntax, Formula> plain = [];
    readonly Dictionary<Syntax, Formula> negations = [];
    int enclosingModalities;

    // An implication is not asserted inside <-> or a negation, and inside a quantifier its premise has no meaning of its own.
    int premiseBarriers;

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
        SyntaxKind.AllPaths or SyntaxKind.Knows or SyntaxKind.Common when negated => Existential(node, negated),
        SyntaxKind.SomePath when !negated => Existential(node, negated),
        SyntaxKind.AllPaths or SyntaxKind.SomePath => new AllPaths(node.Range, Of(node.Operands[0], negated)) { NegatesText = negated },
        SyntaxKind.Knows => new Knows(node.Range, atoms.VariablesOf(node)[0], Elsewhere(node.Operands[0], negated)),
        SyntaxKind.Common => new CommonKnowledge(node.Range, Elsewhere(node.Operands[0], negated)),
        SyntaxKind.ForAll or SyntaxKind.Exists => Quantified(node, negated),
        SyntaxKind.Finally or SyntaxKind.Globally or SyntaxKind.Until or SyntaxKind.Release => Temporal(node, negated),
        _ => throw new NotSupportedException($"Unexpected {node.Kind} in a formula."),
    };

    Formula Atom(AtomSyntax atom, bool negated)
    {
        if (atoms.ComparisonOf(atom) is { } comparison)
            return new Literal(atom.Range, comparison) { NegatesText = negated };
        return atom.Left.IsWord("deadlock")
            ? new Deadlock(atom.Range) { NegatesText = negated }
            : new Constant(atom.Range, atom.Left.IsWord("true") != negated) { NegatesText = negated };
    }

    Negation Existential(Syntax node, bool negated) => new(node.Range, WithoutPremises(node, !negated)) { NegatesText = negated };

    Quantifier Quantified(Syntax node, bool negated)
    {
        var body = WithoutPremises(node.Operands[0], negated);
        return (node.Kind == SyntaxKind.ForAll) != negated
            ? new ForAll(node.Range, atoms.VariablesOf(node), body) { NegatesText = negated }
            : new Exists(node.Range, atoms.VariablesOf(node), body) { NegatesText = negated };
    }

    Formula WithoutPremises(Syntax node, bool negated)
    {
        premiseBarriers++;
        var formula = Of(node, negated);
        premiseBarriers--;
        return formula;
    }

    Junction Chain(Syntax node, bool negated) =>
        Join(node, negated, all: (node.Kind == SyntaxKind.And) != negated, Array.ConvertAll(node.Operands, each => Of(each, negated)));

    Junction Implication(Syntax node, bool negated)
    {
        var left = Of(node.Operands[0], !negated);
        if (!negated && premiseBarriers == 0)
            Premises.Add(new Premise(node.Operands[0].Unbracketed.Range, left, IsAtStartOnly: enclosingModalities == 0));
        return Join(node, negated, all: negated, left, Of(node.Operands[1], negated));
    }

    Junction Equivalence(Syntax node, bool negated)
    {
        Syntax left = node.Operands[0], right = node.Operands[1];
        premiseBarriers++;
        var forward = Join(node, negated, all: false, Of(left, true), Of(right, negated));
        var backward = Join(node, negated, all: false, Of(left, false), Of(right, !negated));
        premiseBarriers--;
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

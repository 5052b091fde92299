namespace PiisDsl.Language.Formulas;

/// <summary>A stretch of a formula's text, in UTF-16 code units.</summary>
internal readonly record struct TextRange(int Start, int Length)
{
    public int End => Start + Length;

    public string Of(string text) => text.Substring(Start, Length);
}

/// <summary>
/// A bound formula in negation normal form. Nodes compare by reference and may be shared (<c>&lt;-&gt;</c> uses each side twice),
/// so a walk must remember the nodes that it has seen.
/// </summary>
internal abstract class Formula(TextRange range, bool isStateFormula)
{
    /// <summary>The text that this node came from.</summary>
    public TextRange Range { get; } = range;

    /// <summary>The node negates the text at <see cref="Range"/>, as <c>AG !p</c> does the <c>EF p</c> in <c>!EF p</c>.</summary>
    public bool NegatesText { get; init; }

    /// <summary>No <see cref="Until"/> or <see cref="Release"/> stands outside an <see cref="AllPaths"/>.</summary>
    public bool IsStateFormula { get; } = isStateFormula;
}

internal sealed class Constant(TextRange range, bool value) : Formula(range, true)
{
    public bool Value { get; } = value;
}

/// <summary>An atom or, with <see cref="Formula.NegatesText"/>, its negation. The range is the atom's, without any <c>!</c>.</summary>
internal sealed class Literal(TextRange range, Comparison atom) : Formula(range, true)
{
    public Comparison Atom { get; } = atom;
}

/// <summary>A chain of one operator is one node, so that a long chain is not a deep tree.</summary>
internal abstract class Junction(TextRange range, Formula[] operands)
    : Formula(range, Array.TrueForAll(operands, operand => operand.IsStateFormula))
{
    public IReadOnlyList<Formula> Operands { get; } = operands;
}

internal sealed class Conjunction(TextRange range, Formula[] operands) : Junction(range, operands);

internal sealed class Disjunction(TextRange range, Formula[] operands) : Junction(range, operands);

internal abstract class Temporal(TextRange range, Formula left, Formula right) : Formula(range, false)
{
    public Formula Left { get; } = left;

    public Formula Right { get; } = right;
}

/// <summary><c>F f</c> is <c>true U f</c>.</summary>
internal sealed class Until(TextRange range, Formula left, Formula right) : Temporal(range, left, right);

/// <summary><c>G f</c> is <c>false R f</c>.</summary>
internal sealed class Release(TextRange range, Formula left, Formula right) : Temporal(range, left, right);

internal sealed class AllPaths(TextRange range, Formula body) : Formula(range, true)
{
    public Formula Body { get; } = body;
}

/// <summary>The agent of a variable knows a state formula.</summary>
internal sealed class Knows(TextRange range, int variable, Formula body) : Formula(range, true)
{
    public int Variable { get; } = variable;

    public Formula Body { get; } = body;
}

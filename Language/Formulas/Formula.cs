namespace PiisDsl.Language.Formulas;

/// <summary>A stretch of a formula's text, in UTF-16 code units.</summary>
internal readonly record struct TextRange(int Start, int Length)
{
    public int End => Start + Length;

    public string Of(string text) => text.Substring(Start, Length);

    public string OnOneLine(string text) => string.Join(" ", Of(text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}

/// <summary>
/// A bound formula, with negations pushed down to the atoms or to a <see cref="Negation"/>. Nodes compare by reference and may be
/// shared (<c>&lt;-&gt;</c> uses each side twice), so a walk must remember the nodes that it has seen.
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

/// <summary>No action is enabled or, with <see cref="Formula.NegatesText"/>, some action is.</summary>
internal sealed class Deadlock(TextRange range) : Formula(range, true);

/// <summary>A chain of one operator is one node, so that a long chain is not a deep tree.</summary>
internal abstract class Junction(TextRange range, Formula[] operands)
    : Formula(range, Array.TrueForAll(operands, operand => operand.IsStateFormula))
{
    public IReadOnlyList<Formula> Operands { get; } = operands;

    /// <summary>It stands for a quantifier, and has an operand for each choice of agents.</summary>
    public bool IsQuantifier { get; init; }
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

/// <summary>An operator with a single operand.</summary>
internal abstract class Unary(TextRange range, Formula body, bool isStateFormula = true) : Formula(range, isStateFormula)
{
    public Formula Body { get; } = body;
}

internal sealed class AllPaths(TextRange range, Formula body) : Unary(range, body);

/// <summary>The agent of a variable knows a state formula.</summary>
internal sealed class Knows(TextRange range, int variable, Formula body) : Unary(range, body)
{
    public int Variable { get; } = variable;
}

/// <summary>A state formula is common knowledge among all agents. Only a sentence of a fixed size has it.</summary>
internal sealed class CommonKnowledge(TextRange range, Formula body) : Unary(range, body);

/// <summary>
/// The opposite of an <see cref="AllPaths"/>, a <see cref="Knows"/> or a <see cref="CommonKnowledge"/>: <c>EF p</c> is the negation of
/// <c>AG !p</c>. It asks for a path or a state to exist, so only a sentence of a fixed size has it.
/// </summary>
internal sealed class Negation(TextRange range, Formula body) : Unary(range, body);

/// <summary>
/// An inner quantifier. Its variables stand for agents that differ from each other, from those of the quantifiers around it, and from
/// those of the sentence. Unless the sentence has a fixed size, its body speaks of the present state alone.
/// </summary>
internal abstract class Quantifier(TextRange range, IReadOnlyList<int> variables, Formula body) : Unary(range, body, body.IsStateFormula)
{
    /// <summary>Indices for <see cref="Sentence.VariableAt"/>.</summary>
    public IReadOnlyList<int> Variables { get; } = variables;
}

internal sealed class ForAll(TextRange range, IReadOnlyList<int> variables, Formula body) : Quantifier(range, variables, body);

internal sealed class Exists(TextRange range, IReadOnlyList<int> variables, Formula body) : Quantifier(range, variables, body);

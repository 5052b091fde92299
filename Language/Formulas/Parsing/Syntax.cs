namespace PiisDsl.Language.Formulas.Parsing;

internal enum SyntaxKind
{
    Atom,
    Brackets,
    Not,
    And,
    Or,
    Implies,
    Iff,
    Next,
    Finally,
    Globally,
    Until,
    Release,
    AllPaths,
    SomePath,
    Knows,
    Common,
    ForAll,
    Exists,
}

/// <summary>A formula as it was written.</summary>
/// <param name="token">The operator, which is what a message underlines. The two nodes of <c>AG</c> share it.</param>
internal class Syntax(SyntaxKind kind, Token token, TextRange range, params Syntax[] operands)
{
    public SyntaxKind Kind { get; } = kind;

    public Token Token { get; } = token;

    public TextRange Range { get; } = range;

    public Syntax[] Operands { get; } = operands;

    /// <summary>The most operators that enclose an atom of this formula.</summary>
    public int Height { get; init; }

    /// <summary>It has no temporal, path or knowledge operator, so it speaks of one state alone.</summary>
    public bool IsPropositional { get; } = Array.TrueForAll(operands, operand => operand.IsPropositional)
        && kind is SyntaxKind.Atom or SyntaxKind.Brackets or SyntaxKind.Not or SyntaxKind.And or SyntaxKind.Or
            or SyntaxKind.Implies or SyntaxKind.Iff or SyntaxKind.ForAll or SyntaxKind.Exists;

    public Syntax Unbracketed => Kind == SyntaxKind.Brackets ? Operands[0].Unbracketed : this;
}

/// <summary>A term alone, or two with the relation that <see cref="Syntax.Token"/> is.</summary>
internal sealed class AtomSyntax(Token token, TextRange range, Term left, Term? right) : Syntax(SyntaxKind.Atom, token, range)
{
    public Term Left { get; } = left;

    public Term? Right { get; } = right;
}

internal sealed class KnowsSyntax(Token token, TextRange range, Token agent, Syntax body) : Syntax(SyntaxKind.Knows, token, range, body)
{
    public Token Agent { get; } = agent;
}

internal sealed class QuantifierSyntax(SyntaxKind kind, Token token, TextRange range, List<Declaration> declarations, Syntax body)
    : Syntax(kind, token, range, body)
{
    public List<Declaration> Declarations { get; } = declarations;
}

internal sealed record Declaration(Token? Template, Token Name);

/// <summary>The keys in <c>peers[j]</c> or in <c>Contains(j)</c>. Those of a tuple stand side by side.</summary>
/// <param name="Names">How many names come before it.</param>
internal sealed record Subscript(int Names, bool IsIndex, Term[] Keys);

/// <summary>One side of a comparison: a dotted name, a number, or flags joined by <c>|</c>.</summary>
internal sealed class Term(TextRange range)
{
    public TextRange Range { get; } = range;

    public Token[] Names { get; init; } = [];

    public decimal? Number { get; init; }

    public Term[] Flags { get; init; } = [];

    /// <summary>What stands in brackets among the names, in its order.</summary>
    public Subscript[] Subscripts { get; init; } = [];

    public bool IsWord(string word) => Names.Length == 1 && Names[0].IsWord(word);

    /// <summary>Some of the names, joined by dots.</summary>
    public string Path(int first, int count) => string.Join(".", Array.ConvertAll(Names, name => name.Text), first, count);
}

namespace PiisDsl.Language.Formulas.Parsing;

internal enum TokenKind
{
    End,
    Name,
    Number,
    Relation,
    Dot,
    Comma,
    Colon,
    Minus,
    Bar,
    Open,
    Close,
    Not,
    And,
    Or,
    Implies,
    Iff,
    Quantifier,
}

/// <param name="Text">The characters as written; for a name, without the <c>@</c>.</param>
/// <param name="IsVerbatim">A name written with <c>@</c>, which is never an operator or a keyword.</param>
internal sealed record Token(TokenKind Kind, TextRange Range, string Text, bool IsVerbatim = false)
{
    public bool IsWord(string word) => Kind == TokenKind.Name && !IsVerbatim && Text == word;
}

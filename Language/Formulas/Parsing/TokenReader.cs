namespace PiisDsl.Language.Formulas.Parsing;

internal sealed class TokenReader(List<Token> tokens)
{
    int index;

    public Token Current => tokens[index];

    public Token Next => tokens[Math.Min(index + 1, tokens.Count - 1)];

    /// <summary>A name that a comma or a colon follows, as only in a declaration.</summary>
    public bool AtDeclaredName => Current.Kind == TokenKind.Name && Next.Kind is TokenKind.Comma or TokenKind.Colon;

    public Token Take() => tokens[index++];

    public bool TryTake(TokenKind kind)
    {
        bool isThere = Current.Kind == kind;
        index += isThere ? 1 : 0;
        return isThere;
    }

    public Token Take(TokenKind kind, string expected) => Current.Kind == kind ? Take() : throw Unexpected(expected);

    /// <summary>Takes the bracket that matches an open one.</summary>
    public void Close(Token open, string alternative = "an operator")
    {
        string close = open.Text == "(" ? ")" : "]";
        if (Current.Text != close)
            throw Unexpected($"{alternative} or '{close}'");
        index++;
    }

    /// <summary>The text from a position to the end of the last token taken.</summary>
    public TextRange Since(int start) => new(start, tokens[index - 1].Range.End - start);

    public ParseException Unexpected(string expected)
    {
        string found = Current.Kind == TokenKind.End ? "the formula ends here" : $"found '{Current.Text}'";
        return new ParseException(Current.Range, $"Expected {expected}, but {found}. {Advice.OnInfix(Current.Text)}".TrimEnd());
    }
}

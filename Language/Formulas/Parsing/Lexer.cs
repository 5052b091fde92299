using System.Globalization;

namespace PiisDsl.Language.Formulas.Parsing;

/// <summary>Cuts a formula into tokens. Every word is a name here: only the parser can tell the operator <c>F</c> from a member.</summary>
internal static class Lexer
{
    /// <summary>The last token is <see cref="TokenKind.End"/>.</summary>
    public static List<Token> Split(string text)
    {
        var tokens = new List<Token>();
        for (int position = 0; position < text.Length;)
        {
            if (char.IsWhiteSpace(text[position]) || text[position] is '\uFEFF' or '\u200B')
            {
                position++;
                continue;
            }

            var token = ReadWord(text, position) ?? ReadSymbol(text, position);
            tokens.Add(token);
            position = token.Range.End;
        }

        tokens.Add(new Token(TokenKind.End, new TextRange(text.Length, 0), ""));
        return tokens;
    }

    static Token? ReadWord(string text, int start)
    {
        bool isNumber = text[start] is >= '0' and <= '9';
        int first = text[start] == '@' ? start + 1 : start;
        if (!isNumber && (first == text.Length || !StartsName(text[first])))
            return null;

        int end = first + 1;
        while (end < text.Length && (ContinuesName(text[end]) || (isNumber && text[end] == '.')))
            end++;
        var kind = isNumber ? TokenKind.Number : TokenKind.Name;
        return new Token(kind, new TextRange(start, end - start), text.Substring(first, end - first), IsVerbatim: first > start);
    }

    static bool StartsName(char character) =>
        character == '_' || char.IsLetter(character) || char.GetUnicodeCategory(character) == UnicodeCategory.LetterNumber;

    static bool ContinuesName(char character) => StartsName(character) || char.GetUnicodeCategory(character)
        is UnicodeCategory.DecimalDigitNumber or UnicodeCategory.ConnectorPunctuation
        or UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    static Token ReadSymbol(string text, int start)
    {
        char second = start + 1 < text.Length ? text[start + 1] : ' ';
        char third = start + 2 < text.Length ? text[start + 2] : ' ';
        return text[start] switch
        {
            '<' when second == '-' && third == '>' => Take(TokenKind.Iff, 3),
            '<' when second == '=' && third == '>' => throw Misspelt(3, "<->"),
            '<' when second == '>' => throw Misspelt(2, "!=", " For 'eventually', write 'F'."),
            '[' when second == ']' => throw Misspelt(2, "G"),
            '~' when second == '>' => throw Misspelt(2, "AG (f -> AF g)"),
            '=' when second == '>' => throw Misspelt(2, "->"),
            '=' when second == '=' && third == '>' => throw Misspelt(3, "->"),
            '<' or '>' or '=' or '!' when second == '=' => Take(TokenKind.Relation, 2),
            '<' or '>' => Take(TokenKind.Relation),
            '=' => throw Misspelt(1, "=="),
            '-' when second == '>' => Take(TokenKind.Implies, 2),
            '&' when second == '&' => Take(TokenKind.And, 2),
            '&' => throw Misspelt(1, "&&"),
            '|' when second == '|' => Take(TokenKind.Or, 2),
            '|' => Take(TokenKind.Bar),
            '-' => Take(TokenKind.Minus),
            '.' => Take(TokenKind.Dot),
            ',' => Take(TokenKind.Comma),
            ':' => Take(TokenKind.Colon),
            '(' or '[' => Take(TokenKind.Open),
            ')' or ']' => Take(TokenKind.Close),
            '!' or '¬' => Take(TokenKind.Not),
            '∧' => Take(TokenKind.And),
            '∨' => Take(TokenKind.Or),
            '→' => Take(TokenKind.Implies),
            '↔' => Take(TokenKind.Iff),
            '∀' or '∃' => Take(TokenKind.Quantifier),
            _ => throw Stray(text, start),
        };

        Token Take(TokenKind kind, int length = 1) => new(kind, new TextRange(start, length), text.Substring(start, length));

        ParseException Misspelt(int length, string meant, string more = "") =>
            new(new TextRange(start, length), $"'{text.Substring(start, length)}' is not an operator of formulas. Write '{meant}'.{more}");
    }

    static ParseException Stray(string text, int start)
    {
        char character = text[start];
        var range = new TextRange(start, char.IsSurrogatePair(text, start) ? 2 : 1);
        bool isVisible = range.Length == 2 || char.IsSymbol(character) || char.IsPunctuation(character) || char.IsNumber(character);
        string shown = isVisible ? $"'{range.Of(text)}'" : "U+" + ((int)character).ToString("X4", CultureInfo.InvariantCulture);
        return new ParseException(range, $"The character {shown} has no meaning in a formula. {Advice.OnCharacter(character)}");
    }
}

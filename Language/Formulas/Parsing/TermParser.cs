namespace PiisDsl.Language.Formulas.Parsing;

/// <summary>Parses the sides of a comparison. No word is an operator here, so an enum may have a member called <c>F</c>.</summary>
internal static class TermParser
{
    /// <summary>The right side of a comparison, in any number of parentheses.</summary>
    public static Term ParseBracketed(TokenReader tokens)
    {
        var opened = new Stack<Token>();
        while (tokens.Current.Kind == TokenKind.Open)
            opened.Push(tokens.Take());
        var term = Parse(tokens);
        while (opened.Count > 0)
        {
            if (tokens.Current.Kind != TokenKind.Close)
                throw new ParseException(tokens.Current.Range, "Expected the end of a value. To compare formulas, write '<->'.");
            tokens.Close(opened.Pop());
        }

        return term;
    }

    public static Term Parse(TokenReader tokens)
    {
        var first = ParseSingle(tokens);
        if (tokens.Current.Kind != TokenKind.Bar)
            return first;

        var flags = new List<Term> { first };
        while (tokens.Current.Kind == TokenKind.Bar)
        {
            var bar = tokens.Take();
            if (tokens.Current.Kind != TokenKind.Name)
                throw new ParseException(bar.Range, "'|' joins the members of a [Flags] enum. For 'or', write '||'.");
            flags.Add(ParseSingle(tokens));
        }

        return new Term(tokens.Since(first.Range.Start)) { Flags = [.. flags] };
    }

    static Term ParseName(TokenReader tokens, bool isKey)
    {
        var names = new List<Token> { tokens.Take(TokenKind.Name, "a member, a number or an enum value") };
        var subscripts = new List<Subscript>();
        while (tokens.TryTake(TokenKind.Dot))
        {
            names.Add(tokens.Take(TokenKind.Name, "a member's name after '.'"));
            while (!isKey && (tokens.Current.Text == "[" || (tokens.Current.Text == "(" && TakesKeys(names[^1], tokens))))
                subscripts.Add(new Subscript(names.Count, tokens.Current.Text == "[", ParseKeys(tokens)));
        }

        return new Term(tokens.Since(names[0].Range.Start)) { Names = [.. names], Subscripts = [.. subscripts] };
    }

    static bool TakesKeys(Token name, TokenReader tokens) => name.Text is "Contains" or "ContainsKey" && tokens.Next.Text != ")";

    /// <summary>A list in brackets, whose items may be such lists.</summary>
    static Term[] ParseKeys(TokenReader tokens)
    {
        var opened = new Stack<Token>([tokens.Take()]);
        var keys = new List<Term>();
        do
        {
            while (tokens.Current.Text == "(")
                opened.Push(tokens.Take());
            keys.Add(ParseSingle(tokens, isKey: true));
            while (opened.Count > 0 && tokens.Current.Kind != TokenKind.Comma)
                tokens.Close(opened.Pop(), "','");
        }
        while (opened.Count > 0 && tokens.TryTake(TokenKind.Comma));

        return [.. keys];
    }

    static Term ParseSingle(TokenReader tokens, bool isKey = false)
    {
        int start = tokens.Current.Range.Start;
        if (tokens.Current.Kind is TokenKind.Minus or TokenKind.Number)
        {
            bool isNegative = tokens.TryTake(TokenKind.Minus);
            decimal magnitude = ValueOf(tokens.Take(TokenKind.Number, "a number after '-'"));
            return new Term(tokens.Since(start)) { Number = isNegative && magnitude != 0 ? -magnitude : magnitude };
        }

        var name = ParseName(tokens, isKey);
        if (name.Names.Length < 2 || tokens.Current.Text != "(" || tokens.Next.Text != ")")
            return name;
        tokens.Take();
        tokens.Take();
        return new Term(tokens.Since(start)) { Names = name.Names, Subscripts = name.Subscripts };
    }

    static decimal ValueOf(Token number)
    {
        string text = number.Text.ToUpperInvariant();
        int radix = text.Length <= 2 || text[0] != '0' ? 10 : text[1] switch { 'X' => 16, 'B' => 2, _ => 10 };
        decimal value = 0;
        for (int index = radix == 10 ? 0 : 2; index < text.Length; index++)
        {
            if (text[index] == '_' && index < text.Length - 1)
                continue;
            int digit = "0123456789ABCDEF".IndexOf(text[index]);
            if (digit < 0 || digit >= radix)
                throw new ParseException(number.Range, $"'{number.Text}' is not a whole number. Write digits alone, as in 12 or 0x1F.");
            value = (value * radix) + digit;
            if (value >= 1e20m)
                throw new ParseException(number.Range, "The number is so large that no integer type holds it. Write a smaller one.");
        }

        return value;
    }
}

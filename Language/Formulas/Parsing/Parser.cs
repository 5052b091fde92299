namespace PiisDsl.Language.Formulas.Parsing;

/// <summary>Recursive descent, with the depth bounded before each descent so that no text can overflow the stack.</summary>
internal sealed class Parser(TokenReader tokens)
{
    int openOperators;
    int openBrackets;

    /// <exception cref="ParseException">The text is malformed or too large.</exception>
    public static Syntax Parse(string text)
    {
        if (text.Length > FormulaCompiler.MaxLength)
        {
            var excess = new TextRange(FormulaCompiler.MaxLength, text.Length - FormulaCompiler.MaxLength);
            const string message = "The formula is longer than 10,000 characters. "
                + "Split it into several specs, or move parts into properties.";
            throw new ParseException(excess, message, FormulaProblemKind.TooLarge);
        }

        var tokens = new TokenReader(Lexer.Split(text));
        var parser = new Parser(tokens);
        var root = parser.AtQuantifier() ? parser.ParseQuantifier(isFirst: true) : parser.ParseInfix();
        return tokens.Current.Kind == TokenKind.End ? root : throw tokens.Unexpected("an operator or the end of the formula");
    }

    static SyntaxKind InfixKind(Token token) => token.Kind switch
    {
        TokenKind.Iff => SyntaxKind.Iff,
        TokenKind.Implies => SyntaxKind.Implies,
        TokenKind.Or => SyntaxKind.Or,
        TokenKind.And => SyntaxKind.And,
        _ when token.IsWord("or") => SyntaxKind.Or,
        _ when token.IsWord("and") => SyntaxKind.And,
        _ when token.IsWord("U") => SyntaxKind.Until,
        _ when token.IsWord("R") => SyntaxKind.Release,
        _ => SyntaxKind.Atom,
    };

    static int Tightness(SyntaxKind kind) => kind switch
    {
        SyntaxKind.Iff => 1,
        SyntaxKind.Implies => 2,
        SyntaxKind.Or => 3,
        SyntaxKind.And => 4,
        SyntaxKind.Until or SyntaxKind.Release => 5,
        _ => 0,
    };

    static SyntaxKind PrefixKind(char letter) => letter switch
    {
        'A' => SyntaxKind.AllPaths,
        'E' => SyntaxKind.SomePath,
        'G' => SyntaxKind.Globally,
        'F' => SyntaxKind.Finally,
        _ => SyntaxKind.Next,
    };

    static int Checked(int depth, Token token) => depth <= FormulaCompiler.MaxNesting ? depth : throw new ParseException(
        token.Range,
        "The formula nests more than 256 levels deep. Split it into several specs, or move parts into properties.",
        FormulaProblemKind.TooLarge);

    Syntax ParseInfix(int loosest = 1)
    {
        var left = ParsePrefix();
        while (InfixKind(tokens.Current) is var kind && Tightness(kind) >= loosest)
        {
            var token = tokens.Current;
            bool isChain = kind is SyntaxKind.And or SyntaxKind.Or;
            var operands = new List<Syntax> { left };
            Checked(++openOperators, token);
            do
            {
                tokens.Take();
                operands.Add(ParseInfix(Tightness(kind) + (isChain ? 1 : 0)));
            }
            while (InfixKind(tokens.Current) == kind);

            openOperators--;
            int height = operands.Max(operand => operand.Height);
            left = new Syntax(kind, token, tokens.Since(left.Range.Start), [.. operands]) { Height = Checked(height + 1, token) };
        }

        return left;
    }

    /// <summary>A word that begins a term is a name, whatever operator it spells.</summary>
    bool AtOperatorWord() => tokens.Current is { Kind: TokenKind.Name, IsVerbatim: false }
        && tokens.Next.Kind is not (TokenKind.Dot or TokenKind.Relation or TokenKind.Bar);

    bool AtQuantifier() => tokens.Current.Kind == TokenKind.Quantifier || (AtOperatorWord() && tokens.Current.Text is "forall" or "exists");

    Syntax ParsePrefix()
    {
        if (AtQuantifier())
            return ParseQuantifier(isFirst: false);
        if (tokens.Current.Kind == TokenKind.Open)
            return ParseBrackets();
        if (tokens.Current.Kind == TokenKind.Not)
            return ParseUnary();
        return (AtOperatorWord() ? tokens.Current.Text : "") switch
        {
            "K" => ParseKnows(),
            "C" when tokens.Next.Kind == TokenKind.Open => ParseCommon(),
            "not" or "A" or "E" or "G" or "F" or "X" or "AG" or "AF" or "AX" or "EG" or "EF" or "EX" => ParseUnary(),
            _ => ParseAtom(),
        };
    }

    Syntax ParseUnary()
    {
        var token = tokens.Take();
        Checked(++openOperators, token);
        var operand = ParsePrefix();
        openOperators--;

        int start = token.Range.Start, height = Checked(operand.Height + 1, token);
        if (token.Text.Length == 2)
            operand = new Syntax(PrefixKind(token.Text[1]), token, tokens.Since(start + 1), operand) { Height = height };
        var kind = token.Kind == TokenKind.Not || token.IsWord("not") ? SyntaxKind.Not : PrefixKind(token.Text[0]);
        return new Syntax(kind, token, tokens.Since(start), operand) { Height = height };
    }

    KnowsSyntax ParseKnows()
    {
        var token = tokens.Take();
        var open = tokens.Take(TokenKind.Open, "'(' after 'K', as in K(i, j.Ready)");
        var agent = tokens.Take(TokenKind.Name, "the variable of the agent that knows");
        tokens.Take(TokenKind.Comma, "',' after the variable, as in K(i, j.Ready)");
        Checked(++openOperators, token);
        var body = ParseInfix();
        openOperators--;
        tokens.Close(open);
        return new KnowsSyntax(token, tokens.Since(token.Range.Start), agent, body) { Height = Checked(body.Height + 1, token) };
    }

    Syntax ParseCommon()
    {
        var token = tokens.Take();
        var open = tokens.Take();
        Checked(++openOperators, token);
        var body = ParseInfix();
        openOperators--;
        tokens.Close(open);
        return new Syntax(SyntaxKind.Common, token, tokens.Since(token.Range.Start), body) { Height = Checked(body.Height + 1, token) };
    }

    /// <param name="isFirst">It opens the formula, and so is not a level of nesting.</param>
    QuantifierSyntax ParseQuantifier(bool isFirst)
    {
        var token = tokens.Take();
        var declarations = ParseDeclarations();
        if (tokens.AtDeclaredName)
            throw TemplateAfterVariables(token, declarations);

        int levels = isFirst ? 0 : 1;
        Checked(openOperators += levels, token);
        var body = ParseInfix();
        openOperators -= levels;
        var kind = token.Text is "forall" or "∀" ? SyntaxKind.ForAll : SyntaxKind.Exists;
        return new QuantifierSyntax(kind, token, tokens.Since(token.Range.Start), declarations, body)
        {
            Height = Checked(body.Height + levels, token),
        };
    }

    List<Declaration> ParseDeclarations()
    {
        var declarations = new List<Declaration>();
        do
        {
            // In "forall i AG i.Ready" the colon is missing; 'i' is not a template.
            var first = tokens.Take(TokenKind.Name, "a variable, as in 'forall i, j:'");
            declarations.Add(tokens.AtDeclaredName ? new Declaration(first, tokens.Take()) : new Declaration(null, first));
        }
        while (tokens.TryTake(TokenKind.Comma));
        tokens.Take(TokenKind.Colon, "',' or ':' after the variable");
        return declarations;
    }

    /// <summary>For <c>forall r: Reader, w: Writer:</c>, as other languages write it.</summary>
    ParseException TemplateAfterVariables(Token quantifier, List<Declaration> variables)
    {
        var range = tokens.Current.Range;
        var groups = new List<string>();
        while (variables.Count > 0)
        {
            string template = tokens.AtDeclaredName ? $"{tokens.Take().Text} " : "";
            groups.Add(template + string.Join(", ", variables.Select(variable => variable.Name.Text)));
            variables = tokens.TryTake(TokenKind.Comma) ? ParseDeclarations() : [];
        }

        string mended = $"{quantifier.Text} {string.Join(", ", groups)}:";
        return new ParseException(range, $"A template stands before its variables. Write '{mended}'.");
    }

    Syntax ParseBrackets()
    {
        var open = tokens.Take();
        Checked(++openBrackets, open);
        var inner = ParseInfix();
        openBrackets--;
        tokens.Close(open);

        if (tokens.Current.Kind != TokenKind.Relation)
            return new Syntax(SyntaxKind.Brackets, open, tokens.Since(open.Range.Start), inner) { Height = inner.Height };
        return inner.Unbracketed is AtomSyntax { Right: null } value
            ? ParseComparison(value.Left, open.Range.Start)
            : throw new ParseException(tokens.Current.Range, $"'{tokens.Current.Text}' compares values. To compare formulas, write '<->'.");
    }

    AtomSyntax ParseAtom()
    {
        var first = tokens.Current;
        if (first.Kind is not (TokenKind.Name or TokenKind.Number or TokenKind.Minus))
            throw tokens.Unexpected("a formula");

        var left = TermParser.Parse(tokens);
        if (tokens.Current.Kind == TokenKind.Relation)
            return ParseComparison(left, left.Range.Start);
        bool isOperandNext = tokens.Current.Kind is TokenKind.Name or TokenKind.Open or TokenKind.Not
            && InfixKind(tokens.Current) == SyntaxKind.Atom;
        if (isOperandNext && left.Names.Length == 1 && !left.IsWord("true") && !left.IsWord("false") && !left.IsWord("deadlock"))
            throw new ParseException(first.Range, $"'{first.Text}' is not an operator. {Advice.OnPrefix(first.Text)}");
        return new AtomSyntax(first, left.Range, left, null);
    }

    AtomSyntax ParseComparison(Term left, int start)
    {
        var relation = tokens.Take();
        var right = TermParser.ParseBracketed(tokens);
        return tokens.Current.Kind == TokenKind.Relation
            ? throw new ParseException(tokens.Current.Range, "Comparisons cannot be chained. Write two, joined by '&&' or '||'.")
            : new AtomSyntax(relation, tokens.Since(start), left, right);
    }
}

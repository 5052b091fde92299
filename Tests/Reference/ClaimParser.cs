using System.Text.RegularExpressions;
using static PiisDsl.Tests.Reference.Expression;

namespace PiisDsl.Tests.Reference;

/// <summary>Reads the ASCII form of formulas. It does not ask whether they are in the logic.</summary>
internal sealed partial class ClaimParser
{
    readonly Queue<string> tokens;

    ClaimParser(string text) => tokens = new(Token().Matches(text).Select(match => match.Value));

    public static Claim Parse(string text)
    {
        var parser = new ClaimParser(text);
        var claim = new Claim(parser.OutermostVariables(), parser.Equivalence());
        return parser.tokens.Count == 0 ? claim : throw new FormatException($"Unexpected '{parser.tokens.Peek()}' in {text}");
    }

    [GeneratedRegex(@"<->|->|&&|\|\||[=!<>]=|-?\w+(\.\w+(\([\w., ]*\)|(\[[\w.]+\])*))*|\S")]
    private static partial Regex Token();

    List<(string, string?)> OutermostVariables()
    {
        var variables = new List<(string, string?)>();
        while (Accept("forall"))
            variables.AddRange(Variables());
        return variables;
    }

    List<(string, string?)> Variables()
    {
        var variables = new List<(string, string?)>();
        string? template = null;
        do
        {
            string name = tokens.Dequeue();
            if (tokens.Peek() is not ("," or ":"))
                (template, name) = (name, tokens.Dequeue());
            variables.Add((name, template));
        }
        while (Accept(","));
        Expect(":");
        return variables;
    }

    Expression Equivalence()
    {
        var left = Implication();
        return Accept("<->") && Equivalence() is var right ? new And(Implies(left, right), Implies(right, left)) : left;
    }

    Expression Implication()
    {
        var left = Disjunction();
        return Accept("->") ? Implies(left, Implication()) : left;
    }

    Expression Disjunction()
    {
        var left = Conjunction();
        return Accept("||") ? Or(left, Disjunction()) : left;
    }

    Expression Conjunction()
    {
        var left = Temporal();
        return Accept("&&") ? new And(left, Conjunction()) : left;
    }

    Expression Temporal()
    {
        var left = Unary();
        if (Accept("U"))
            return new Until(left, Temporal());
        return Accept("R") ? new Not(new Until(new Not(left), new Not(Temporal()))) : left;
    }

    Expression Unary() => tokens.Dequeue() switch
    {
        "!" => new Not(Unary()),
        "A" => new OnAllPaths(Unary()),
        "E" => new Not(new OnAllPaths(new Not(Unary()))),
        "G" => Globally(Unary()),
        "F" => Finally(Unary()),
        "AG" => new OnAllPaths(Globally(Unary())),
        "AF" => new OnAllPaths(Finally(Unary())),
        "EF" => new Not(new OnAllPaths(Globally(new Not(Unary())))),
        "EG" => new Not(new OnAllPaths(Finally(new Not(Unary())))),
        "K" => Knowledge(),
        "C" when Accept("(") => new CommonlyKnown(ClosedBy(")")),
        "forall" => new ForEvery(Variables(), Equivalence()),
        "exists" => new Not(new ForEvery(Variables(), new Not(Equivalence()))),
        "deadlock" => new Stuck(),
        "(" => ClosedBy(")"),
        "[" => ClosedBy("]"),
        var left when tokens.TryPeek(out string? next) && next is "==" or "!=" or "<" or "<=" or ">" or ">=" =>
            new Compare(left, tokens.Dequeue(), tokens.Dequeue()),
        var flag => new Compare(flag, "==", "true"),
    };

    Known Knowledge()
    {
        Expect("(");
        string variable = tokens.Dequeue();
        Expect(",");
        return new Known(variable, ClosedBy(")"));
    }

    Expression ClosedBy(string bracket)
    {
        var inside = Equivalence();
        Expect(bracket);
        return inside;
    }

    bool Accept(string token) => tokens.TryPeek(out string? next) && next == token && tokens.TryDequeue(out _);

    void Expect(string token)
    {
        if (!Accept(token))
            throw new FormatException($"Expected '{token}' before '{string.Join(' ', tokens)}'");
    }
}

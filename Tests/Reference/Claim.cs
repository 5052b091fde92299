namespace PiisDsl.Tests.Reference;

/// <summary>A formula as the reference checker reads it: with negation anywhere, and with as few operators as will do.</summary>
/// <param name="Variables">Each variable with its template, where the text names one.</param>
internal sealed record Claim(IReadOnlyList<(string Name, string? Template)> Variables, Expression Body)
{
    /// <summary>The fewest agents of each template that the claim speaks of.</summary>
    public int[] SmallestSizes(TableModel model) =>
        [.. model.Templates.Select(template => Math.Max(1, Variables.Count(variable => IsOf(variable.Template, template))))];

    public static bool IsOf(string? declared, TableComponent template) => declared is null || declared == template.Name;
}

internal abstract record Expression
{
    public static readonly Expression True = new Compare("true", "==", "true");

    public static Expression Or(Expression left, Expression right) => new Not(new And(new Not(left), new Not(right)));

    public static Expression Implies(Expression left, Expression right) => new Not(new And(left, new Not(right)));

    public static Expression Finally(Expression body) => new Until(True, body);

    public static Expression Globally(Expression body) => new Not(Finally(new Not(body)));

    public bool Contains(Func<Expression, bool> match) => match(this) || this switch
    {
        Not not => not.Body.Contains(match),
        And and => and.Left.Contains(match) || and.Right.Contains(match),
        Until until => until.Left.Contains(match) || until.Right.Contains(match),
        OnAllPaths all => all.Body.Contains(match),
        Known known => known.Body.Contains(match),
        CommonlyKnown common => common.Body.Contains(match),
        ForEvery every => every.Body.Contains(match),
        Compare or Stuck => false,
        _ => throw new FormatException($"Unknown {this}"),
    };

    /// <summary>Each side is "variable.Member", a variable, a number, a constant's name, true, false or null.</summary>
    internal sealed record Compare(string Left, string Operator, string Right) : Expression;

    internal sealed record Not(Expression Body) : Expression;

    internal sealed record And(Expression Left, Expression Right) : Expression;

    internal sealed record Until(Expression Left, Expression Right) : Expression;

    internal sealed record OnAllPaths(Expression Body) : Expression;

    internal sealed record Known(string Variable, Expression Body) : Expression;

    internal sealed record CommonlyKnown(Expression Body) : Expression;

    internal sealed record ForEvery(IReadOnlyList<(string Name, string? Template)> Variables, Expression Body) : Expression;

    internal sealed record Stuck : Expression;
}

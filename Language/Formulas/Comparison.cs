namespace PiisDsl.Language.Formulas;

internal enum Relation
{
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// <summary>A proposition of a variable's agent, or of the environment.</summary>
/// <param name="Variable">An index into the sentence's variables, or <see cref="Environment"/>.</param>
/// <param name="Component">The variable's template, or the environment, by its index in the model.</param>
/// <param name="Proposition">An index into that component's propositions.</param>
internal sealed record Reading(int Variable, int Component, int Proposition, TextRange Range)
{
    public const int Environment = -1;
}

/// <summary>
/// Compares a proposition with another or, if <paramref name="Right"/> is null, with <paramref name="Constant"/>, where null is C#'s null.
/// <c>i.Halted</c> is <c>i.Halted == 1</c>, and a constant on the left is moved to the right.
/// </summary>
internal sealed record Comparison(Reading Left, Relation Relation, Reading? Right, decimal? Constant)
{
    /// <summary>Compares as C# does: null equals null alone, and is neither less nor greater than anything.</summary>
    public bool Holds(decimal? left, decimal? right) => Relation switch
    {
        Relation.Equal => left == right,
        Relation.NotEqual => left != right,
        Relation.Less => left < right,
        Relation.LessOrEqual => left <= right,
        Relation.Greater => left > right,
        _ => left >= right,
    };
}

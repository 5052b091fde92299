using PiisDsl.Language.Models;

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

/// <summary>The agent of a variable, or else a constant.</summary>
internal sealed record Key(int? Variable, long? Constant);

/// <summary>A proposition of a variable's agent, or of the environment.</summary>
/// <param name="Variable">An index for <see cref="Sentence.VariableAt"/>, or <see cref="Environment"/>.</param>
/// <param name="Component">The variable's template, or the environment, by its index in the model.</param>
/// <param name="Proposition">An index into that component's propositions, or <see cref="Itself"/>.</param>
internal sealed record Reading(int Variable, int Component, int Proposition, TextRange Range)
{
    public const int Environment = -1;

    /// <summary>In place of a proposition: the variable's agent as a value.</summary>
    public const int Itself = -1;

    /// <summary>The arguments of a keyed proposition, as in <c>i.peers[j]</c>.</summary>
    public ValueList<Key> Keys { get; init; } = ValueList<Key>.Empty;

    public bool IsSameAs(Reading? other) => Variable == other?.Variable && Proposition == other.Proposition && Keys.Equals(other.Keys);

    public Domain DomainOf(ModelShape model)
    {
        var owner = model.Component(Component);
        return Proposition == Itself
            ? new ReferenceDomain(owner.TypeNames.Count > 0 ? owner.TypeNames[0] : owner.Name)
            : owner.Propositions[Proposition].Domain;
    }
}

/// <summary>
/// Compares a proposition with another or, if <paramref name="Right"/> is null, with <paramref name="Constant"/>, where null is C#'s null.
/// <c>i.Halted</c> is <c>i.Halted == 1</c>, and a constant on the left is moved to the right. References compare as the numbers
/// of their agents, which within one topology are in the order of the places.
/// </summary>
internal sealed record Comparison(Reading Left, Relation Relation, Reading? Right, decimal? Constant)
{
    public bool IsOrdering => Relation is not (Relation.Equal or Relation.NotEqual);

    /// <summary>Compares as C# does: null equals null alone, and is neither less nor greater than anything.</summary>
    public bool Holds(decimal? left, decimal? right) => Relation switch
    {
        Relation.Equal => left == right,
        Relation.NotEqual => left != right,
        Relation.Less => left < right,
        Relation.LessOrEqual => left <= right,
        Relation.Greater => left > right,
        Relation.GreaterOrEqual => left >= right,
        _ => throw new InvalidOperationException($"Unknown relation {Relation}."),
    };
}

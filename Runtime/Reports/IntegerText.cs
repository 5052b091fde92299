using PiisDsl.Proofs;

namespace PiisDsl.Reports;

/// <summary>Says what a verification has made of the integers without a range.</summary>
internal static class IntegerText
{
    /// <summary>The end of the claim of a proof that has not bounded all of them.</summary>
    public static string Proviso(List<IntegerRole> integers) =>
        integers.Exists(integer => integer.Kind != IntegerKind.Range) ? ", while no integer overflows" : "";

    public static string ExplainProof(List<IntegerRole> integers) => integers.Count == 0 ? "" : $" The proof treats {List(integers)}.";

    public static string ExplainObstacle(IntegersUnproved obstacle) => $" The checker treated {List(obstacle.Integers)}."
        + (obstacle.Use is { } use ? $" {Describe(use)}" : "")
        + " If an integer has a bound, give it [Between] and a guard.";

    static string List(List<IntegerRole> integers) => string.Join("; ", integers.GroupBy(integer => integer.Kind, integer => integer.Name)
        .Select(alike => $"{Phrases.List([.. alike])} as {Noun(alike.Key, isPlural: alike.Count() > 1)}"));

    static string Noun(IntegerKind kind, bool isPlural) => kind switch
    {
        IntegerKind.Range => "staying in a range",
        IntegerKind.Count => isPlural ? "counts of agents" : "a count of agents",
        IntegerKind.Stamp => (isPlural ? "stamps" : "a stamp") + ", of which only order and small distances are known",
        IntegerKind.Other => "exact near the constants in the code, and beyond them only as less or greater",
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    static string Describe(IntegerUse use) => use.Statement is { } statement
        ? FormattableString.Invariant($"{use.Name} {use.What} at {SourceText.Prefix(statement.File)}{statement.Line}: `{statement.Text}`.")
        : $"{use.Name} {use.What}.";
}

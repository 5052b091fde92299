namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>What traces say of the source. It has no paths, so that every machine generates the same file.</summary>
internal static class SourcePlaces
{
    public static MethodPlace Of(ISymbol method, Location location, int field, int number) =>
        new(field, number, method.KnownName(), FileOf(location), LineOf(location), TextAt(location));

    public static string NameOf(SyntaxNode await, ISymbol action)
    {
        var location = await.GetLocation();
        string prefix = location.SourceTree == action.SourceLocation().SourceTree ? "line " : $"{FileOf(location)}:";
        return FormattableString.Invariant($"{prefix}{LineOf(location)}");
    }

    /// <summary>That of the variable which gets the value of <c>Step.Choose</c>, if there is one.</summary>
    public static string NameOfChoice(SyntaxNode await) => await.Parent switch
    {
        EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax variable } => variable.Identifier.ValueText,
        AssignmentExpressionSyntax { Left: IdentifierNameSyntax name, OperatorToken.Text: "=" } => name.Identifier.ValueText,
        _ => "choice",
    };

    public static string FileOf(Location location) => location.GetLineSpan().Path.Split('/', '\\')[^1];

    public static int LineOf(Location location) => location.GetLineSpan().StartLinePosition.Line + 1;

    static string TextAt(Location location) => location.SourceTree!.GetText().Lines[LineOf(location) - 1].ToString().Trim();
}

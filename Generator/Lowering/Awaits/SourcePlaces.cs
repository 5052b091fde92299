using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using PiisDsl.Language.Models;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>What traces say of the source. It has no paths, so that every machine generates the same file.</summary>
internal static class SourcePlaces
{
    const int MostLines = 5;

    public static MethodPlace Of(ISymbol method, Location location, int field, int number) =>
        new(field, number, method.KnownName(), FileOf(location), LineOf(location), Excerpt(location));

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

    static string FileOf(Location location) => location.GetLineSpan().Path.Split('/', '\\')[^1];

    static int LineOf(Location location) => location.GetLineSpan().StartLinePosition.Line + 1;

    /// <summary>The line and those that follow it in its method, up to the next await.</summary>
    static string Excerpt(Location location)
    {
        var tree = location.SourceTree!;
        var lines = tree.GetText().Lines;
        var member = tree.GetRoot().FindNode(location.SourceSpan).FirstAncestorOrSelf<MemberDeclarationSyntax>()!;
        int first = LineOf(location) - 1;
        var stops = member.DescendantNodes().OfType<AwaitExpressionSyntax>().Select(await => lines.IndexOf(await.SpanStart));
        int last = stops.Where(line => line > first).Append(lines.IndexOf(member.Span.End)).Append(first + MostLines - 1).Min();

        var texts = Enumerable.Range(first, last - first + 1).Select(line => lines[line].ToString().TrimEnd()).ToList();
        int indent = texts.Where(text => text.Length > 0).Min(text => text.Length - text.TrimStart().Length);
        return string.Join("\n", texts.Select(text => text.Substring(Math.Min(indent, text.Length)))).TrimEnd();
    }
}

using System.Globalization;
using Microsoft.CodeAnalysis.Text;

namespace PiisDsl.Analyzers;

/// <summary>Edits to the file of a diagnostic. They can travel in its properties, so the code fix need not analyse again.</summary>
internal sealed record SourceFix(string Title, params TextChange[] Changes)
{
    const string TitleKey = "FixTitle";
    const string ChangesKey = "FixChanges";
    const string Separator = "\u001e";

    public static SourceFix? From(Diagnostic diagnostic) => diagnostic.Properties.TryGetValue(TitleKey, out string? title)
        ? new SourceFix(title!, [.. diagnostic.Properties[ChangesKey]!.Split([Separator], StringSplitOptions.None).Select(Parse)])
        : null;

    /// <summary>What must stand before the name of one of our attributes at a position: nothing where it is imported.</summary>
    public static string QualifierOf(string attribute, SemanticModel model, int position) =>
        model.LookupNamespacesAndTypes(position, name: $"{attribute}Attribute") is [{ ContainingNamespace.Name: "PiisDsl" }]
            ? ""
            : "PiisDsl.";

    public ImmutableDictionary<string, string?> ToProperties() =>
        ImmutableDictionary<string, string?>.Empty.Add(TitleKey, Title).Add(ChangesKey, string.Join(Separator, Changes.Select(Format)));

    static string Format(TextChange change) => FormattableString.Invariant($"{change.Span.Start} {change.Span.Length} {change.NewText}");

    static TextChange Parse(string line)
    {
        string[] parts = line.Split([' '], 3);
        var span = new TextSpan(int.Parse(parts[0], CultureInfo.InvariantCulture), int.Parse(parts[1], CultureInfo.InvariantCulture));
        return new TextChange(span, parts[2]);
    }
}

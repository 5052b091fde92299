using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;

namespace PiisDsl.Generator.Emit;

/// <summary>Spells names, literals and comments so that they are valid C# whatever the input and the culture.</summary>
internal static class Code
{
    public const string Services = "global::PiisDsl.CompilerServices";
    public const string SystemServices = "global::System.Runtime.CompilerServices";

    public const string NotBrowsable =
        "[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]";

    public static readonly string GeneratedAttribute =
        $"[global::System.CodeDom.Compiler.GeneratedCode(\"{GeneratedNames.Tool}\", \"{typeof(Code).Assembly.GetName().Version}\")]";

    /// <summary>Contextual keywords are escaped too, since a type named 'record' or 'file' needs it.</summary>
    public static string TypeIdentifier(string name) =>
        SyntaxFacts.GetContextualKeywordKind(name) == SyntaxKind.None ? Identifier(name) : $"@{name}";

    public static string Identifier(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : $"@{name}";

    /// <summary>Replaces what cannot stand in an identifier.</summary>
    public static string AsIdentifierPart(string name) =>
        new([.. name.Select(letter => SyntaxFacts.IsIdentifierPartCharacter(letter) ? letter : '_')]);

    public static string Type(ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);

    public static string Namespace(INamespaceSymbol space) => string.Join(".", space.DottedName().Split('.').Select(Identifier));

    public static string Literal(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static string Literal(long number) => number.ToString(CultureInfo.InvariantCulture);

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>The text on one line, without the characters that a comment or XML cannot hold.</summary>
    public static string Comment(string text)
    {
        var printable = text.Select(letter => char.IsControl(letter) || char.IsSurrogate(letter) || letter >= '\uFFFE' ? ' ' : letter);
        return string.Join(" ", new string([.. printable]).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    public static string Xml(string text) => Comment(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace("]]>", "]]&gt;");
}

using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;

namespace PiisDsl.Generator.Pipeline;

/// <summary>The names by which one source file can affect another. It is worked out once for each syntax tree, without binding.</summary>
internal sealed class FileSummary
{
    static readonly ConditionalWeakTable<SyntaxTree, FileSummary> Known = new();

    // C# calls extension methods of these names where the source does not spell them.
    static readonly HashSet<string> ImplicitlyCalled =
    [
        "Add", "Deconstruct", "GetAsyncEnumerator", "GetAwaiter", "GetEnumerator", "GetPinnableReference",
        "Cast", "GroupBy", "GroupJoin", "Join", "OrderBy", "OrderByDescending",
        "Select", "SelectMany", "ThenBy", "ThenByDescending", "Where",
    ];

    readonly Lazy<HashSet<string>> mentioned;
    readonly Lazy<bool> mayOrderMemory;

    FileSummary(SyntaxTree tree)
    {
        Tree = tree;
        var root = tree.GetRoot();
        mentioned = new(() => [.. root.DescendantTokens().SelectMany(NamesIn)]);
        mayOrderMemory = new(() => Footprint.IsNamedForOrdering(tree.ToString()));
        foreach (var node in root.DescendantNodes(HoldsDeclarations))
            Add(node);
    }

    public SyntaxTree Tree { get; }

    /// <summary>A file that mentions one of these names may depend on this one. Other members are reached through their types.</summary>
    public HashSet<string> Offered { get; } = [];

    /// <summary>
    /// The names of what its types may derive from, what its components may hold, and what their actions may take. A class is a reference
    /// only if a template derives from it, and a model names those that act on it from outside.
    /// </summary>
    public HashSet<string> Affected { get; } = [];

    /// <summary>Any file may depend on this one without mentioning a name.</summary>
    public bool AffectsAll { get; private set; }

    public HashSet<string> Mentioned => mentioned.Value;

    public bool MayOrderMemory => mayOrderMemory.Value;

    /// <summary>The aliases that the file declares, each of which may stand for an attribute.</summary>
    public List<string> Aliases { get; } = [];

    /// <summary>The attributes of types and of the assembly.</summary>
    public List<AttributeSyntax> Attributes { get; } = [];

    public static FileSummary Of(SyntaxTree tree) => Known.GetValue(tree, static tree => new FileSummary(tree));

    /// <summary>An attribute may be written with or without its suffix.</summary>
    public static string Stem(SyntaxToken name) =>
        name.ValueText is var text && text.EndsWith("Attribute", StringComparison.Ordinal)
            ? text.Substring(0, text.Length - "Attribute".Length)
            : text;

    // A handler can name a type in a string: "Signal.Tick".
    static IEnumerable<string> NamesIn(SyntaxToken token) =>
        token.IsKind(SyntaxKind.IdentifierToken) ? [token.ValueText]
        : token.Value is string text && text.Contains('.') ? text.Split('.')
        : [];

    static string NameOfType(TypeOfExpressionSyntax expression) => expression.Type.GetLastToken().ValueText;

    static bool HoldsDeclarations(SyntaxNode node) =>
        node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax;

    static bool IsInterceptor(AttributeSyntax attribute) => Stem(attribute.Name.GetLastToken()) == "InterceptsLocation";

    void Add(SyntaxNode node)
    {
        switch (node)
        {
            case UsingDirectiveSyntax directive:
                AffectsAll |= directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword);
                if (directive.Alias is { } alias)
                {
                    Aliases.Add(Stem(alias.Name.Identifier));
                    Offered.Add(alias.Name.Identifier.ValueText);
                    Affected.UnionWith(directive.NamespaceOrType.DescendantTokens().SelectMany(NamesIn));
                }

                break;
            case ExtensionBlockDeclarationSyntax:
                AffectsAll = true;
                break;
            case BaseTypeDeclarationSyntax type:
                Offered.UnionWith([type.Identifier.ValueText, Stem(type.Identifier)]);
                if (type is ClassDeclarationSyntax { BaseList.Types: [var basis, ..] })
                    Affected.UnionWith(basis.Type.DescendantTokens().SelectMany(NamesIn));
                break;
            case DelegateDeclarationSyntax type:
                Offered.Add(type.Identifier.ValueText);
                break;
            case MethodDeclarationSyntax method when method.AttributeLists.SelectMany(list => list.Attributes).Any(IsInterceptor):
                AffectsAll = true;
                break;
            case MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method
                when first.Modifiers.Any(SyntaxKind.ThisKeyword):
                AffectsAll |= ImplicitlyCalled.Contains(method.Identifier.ValueText);
                Offered.Add(method.Identifier.ValueText);
                break;
            case MethodDeclarationSyntax { AttributeLists.Count: > 0 } method:
                Affected.UnionWith(method.ParameterList.DescendantTokens().SelectMany(NamesIn));
                break;
            case FieldDeclarationSyntax or PropertyDeclarationSyntax
                when node.Parent is TypeDeclarationSyntax owner && owner.Modifiers.Any(SyntaxKind.PartialKeyword):
                var held = (node as FieldDeclarationSyntax)?.Declaration.Type ?? ((PropertyDeclarationSyntax)node).Type;
                Affected.UnionWith(held.DescendantTokens().SelectMany(NamesIn));
                break;
            case AttributeListSyntax list:
                Attributes.AddRange(list.Attributes);

                // Whether a template is part of a composition decides whether its handlers may name actions that it lacks.
                if (list.Parent is TypeDeclarationSyntax)
                    Offered.UnionWith(list.DescendantNodes().OfType<TypeOfExpressionSyntax>().Select(NameOfType));
                break;
        }
    }
}

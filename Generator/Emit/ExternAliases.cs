namespace PiisDsl.Generator.Emit;

/// <summary>The types of a reference that has only aliases are not under <c>global::</c>.</summary>
internal static class ExternAliases
{
    public static IEnumerable<string> Directives(Compilation compilation) =>
        compilation.References.Select(AliasOf).OfType<string>().Distinct().Select(alias => $"extern alias {alias};");

    public static string FullName(ITypeSymbol type, Compilation compilation) =>
        string.Concat(type.ToDisplayParts(SymbolDisplayFormat.FullyQualifiedFormat).Select(part =>
            part.Symbol is INamespaceSymbol { IsGlobalNamespace: true, ContainingAssembly: { } assembly }
                ? AliasOf(compilation.GetMetadataReference(assembly)) ?? part.ToString()
                : part.ToString()));

    static string? AliasOf(MetadataReference? reference) =>
        reference?.Properties.Aliases is [var first, ..] aliases && !aliases.Contains(MetadataReferenceProperties.GlobalAlias)
            ? Code.Identifier(first)
            : null;
}

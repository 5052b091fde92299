namespace PiisDsl.Generator.Reading;

/// <summary>The members that the generator adds to a user's type.</summary>
internal static class GeneratedNames
{
    public const string Tool = "PiisDsl";
    public const string Model = "Model";
    public const string Specs = "Specs";
    public const string Machine = "PiisMachine";
    public const string Definition = "PiisModel";

    public static string[] For(INamedTypeSymbol type) => type.Role() switch
    {
        TypeRole.Template when TemplateOptions.TopologyRoot(type) is not null =>
            [Model, Specs, Definition, Machine, .. TopologyMembers.Names],
        TypeRole.Template => [Model, Specs, Definition, Machine],
        TypeRole.Composition => [Model, Specs, Definition],
        TypeRole.Environment => [Machine],
        _ => [],
    };

    /// <summary>Analyzers see the generated members, which the generator itself does not.</summary>
    public static bool IsGenerated(ISymbol member) =>
        member.FindAttribute("System.CodeDom.Compiler.GeneratedCodeAttribute") is { ConstructorArguments: [{ Value: Tool }, ..] };

    /// <summary>The user's own symbol that leaves no room for a generated member of that name.</summary>
    public static ISymbol? FindClash(INamedTypeSymbol type, string name) =>
        type.Name == name
            ? type
            : type.TypeParameters.FirstOrDefault(parameter => parameter.Name == name)
                ?? type.SelfAndBases().SelectMany(level => level.GetMembers(name)).FirstOrDefault(member =>
                    !IsGenerated(member)
                    && (member.ContainingType.IsSameAs(type) || member.DeclaredAccessibility != Accessibility.Private));
}

namespace PiisDsl.Generator.Lowering;

internal static class Members
{
    /// <summary>The name that the user knows a type or member by: an accessor goes by its property.</summary>
    public static string KnownName(this ISymbol symbol) => symbol switch
    {
        ITypeSymbol type => type.ShortName(),
        IMethodSymbol { AssociatedSymbol: { } property } => property.KnownName(),
        IFieldSymbol { AssociatedSymbol: { } property } => property.KnownName(),
        IMethodSymbol { MethodKind: MethodKind.Constructor } => $"new {symbol.ContainingType.Name}",
        _ => symbol.ContainingType is { Name.Length: > 0 } type ? $"{type.Name}.{symbol.Name}" : symbol.Name,
    };

    public static Location SourceLocation(this ISymbol symbol) =>
        symbol.Locations.FirstOrDefault(location => location.IsInSource) ?? Location.None;

    public static bool IsPartialMember(this ISymbol? symbol) => symbol
        is IMethodSymbol { IsPartialDefinition: true } or IMethodSymbol { PartialDefinitionPart: not null }
        or IPropertySymbol { IsPartialDefinition: true } or IPropertySymbol { PartialDefinitionPart: not null };

    public static bool HasStaticConstructor(this INamedTypeSymbol type) =>
        type.StaticConstructors.Any(constructor => !constructor.IsImplicitlyDeclared);

    /// <summary>The type of what a call gives, once it is awaited; null for none.</summary>
    public static ITypeSymbol? ResultType(this IMethodSymbol method) =>
        method.ReturnsVoid ? null
        : method.ReturnType.IsTask() ? ((INamedTypeSymbol)method.ReturnType).TypeArguments.FirstOrDefault()
        : method.ReturnType;

    public static bool IsNullableValue(this ITypeSymbol type) => type.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;

    public static bool IsException(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class } named
        && named.SelfAndBases().Any(level => level is { Name: "Exception", ContainingNamespace.Name: "System" });

    /// <summary>An instance of the class passes a test for the other type.</summary>
    public static bool IsA(this INamedTypeSymbol type, ITypeSymbol other) =>
        other.SpecialType == SpecialType.System_Object || type.SelfAndBases().Concat(type.AllInterfaces).Any(other.IsSameAs);

    /// <summary>The setter of a property, which an override that declares only a getter inherits.</summary>
    public static IMethodSymbol? Setter(this IPropertySymbol property) =>
        property.SelfAndOverridden().Select(level => ((IPropertySymbol)level).SetMethod).FirstOrDefault(setter => setter is not null);
}

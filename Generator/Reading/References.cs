namespace PiisDsl.Generator.Reading;

/// <summary>Recognises the types that stand for agents.</summary>
internal static class References
{
    /// <summary>A template, or a class that one derives from. <see cref="FindObstacle"/> says whether it can be referred to.</summary>
    public static bool MeansAgents(ITypeSymbol type, ReadingContext context) =>
        type.Role() == TypeRole.Template || (type.Role() == TypeRole.None && HasHeir(type, TypeRole.Template, context));

    /// <summary>Why a type that means agents cannot be that of a reference; null if it can.</summary>
    public static string? FindObstacle(ITypeSymbol type, ReadingContext context) => type switch
    {
        { IsValueType: true } or { IsRecord: true } =>
            $"A {(type.IsRecord ? "record" : "struct")} has no identity, so nothing can refer to a '{type.Name}'; make it a class",
        _ when !type.IsDeclaredIn(context.Compilation) =>
            $"'{type.Name}' is in another assembly, but all types of a model must be in one; move them into the same project",
        INamedTypeSymbol { IsGenericType: true } =>
            $"A reference cannot have the generic type '{type.ShortName()}'; use the template, or a base class that is not generic",
        _ when HasHeir(type, TypeRole.Environment, context) =>
            $"An environment derives from '{type.Name}' too, but a reference points to agents alone; use a class that only they have",
        _ => null,
    };

    public static ReferenceDomain DomainOf(ITypeSymbol type, bool isNullable) => new(type.DottedName()) { IsNullable = isNullable };

    /// <summary>Without nullable annotations, any reference may be.</summary>
    public static bool MayBeNull(ITypeSymbol type) => type.NullableAnnotation != NullableAnnotation.NotAnnotated;

    /// <summary>The <c>T</c> of <c>Others&lt;T&gt;</c>; null for any other type.</summary>
    public static ITypeSymbol? AgentsOf(ITypeSymbol type) =>
        type is INamedTypeSymbol { Name: "Others", TypeArguments: [var agents] } && type.DottedName() == "PiisDsl.Others" ? agents : null;

    /// <summary>A template, an environment, or a class that one derives from.</summary>
    public static bool MayBeComponent(INamedTypeSymbol type, Compilation compilation, CancellationToken cancellation) =>
        type.Role() != TypeRole.None
        || (!type.IsSealed
            && compilation.DeclaredTypes(cancellation).Any(other => other.Role() != TypeRole.None && other.IsOrInherits(type)));

    static bool HasHeir(ITypeSymbol type, TypeRole role, ReadingContext context) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class, IsSealed: false } basis
        && basis.IsDeclaredIn(context.Compilation)
        && context.Compilation.DeclaredTypes(context.Cancellation).Any(other => other.IsOrInherits(basis) && other.Role() == role);
}

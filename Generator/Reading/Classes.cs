namespace PiisDsl.Generator.Reading;

/// <summary>Recognises the classes that can be state without being agents, and their peculiar fields.</summary>
internal static class Classes
{
    /// <summary>A class or an interface of the project whose instances are parts of whoever holds them.</summary>
    public static bool IsOwnable(this ITypeSymbol type, Compilation compilation, CancellationToken cancellation) => type switch
    {
        INamedTypeSymbol { TypeKind: TypeKind.Interface } =>
            type.IsDeclaredIn(compilation) || type.SpecialType == SpecialType.System_IDisposable,
        INamedTypeSymbol { TypeKind: TypeKind.Class, IsRecord: false, IsStatic: false } named =>
            type.SpecialType == SpecialType.None
            && named.SelfAndBases().All(level => level.IsDeclaredIn(compilation))
            && !References.MayBeComponent(named, compilation, cancellation),
        _ => false,
    };

    /// <summary>A record class that never changes, so that a copy of its fields is as good as a reference to it.</summary>
    public static bool IsValueRecord(this ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class, IsRecord: true, IsSealed: true } record
        && record.BaseType?.SpecialType == SpecialType.System_Object
        && record.Role() == TypeRole.None
        && record.StoredFields().All(field => field.IsReadOnly)
        && record.InstanceConstructors.All(constructor => constructor.IsImplicitlyDeclared || !Copies(constructor));

    /// <summary>An object that is created with its owner, and has no other use than to be locked. It is no state.</summary>
    public static bool IsMonitor(this IFieldSymbol field) =>
        (field.Type.SpecialType == SpecialType.System_Object || field.Type.DottedName() == "System.Threading.Lock")
        && field.ContainingType.IsReferenceType
        && field.Declared().Declaration(default).Initializer()?.Value is BaseObjectCreationExpressionSyntax creation
        && (creation as ObjectCreationExpressionSyntax)?.Type.GetLastToken().Text is null or "object" or "Object" or "Lock"
        && (field.IsReadOnly || IsOnlyLocked(field));

    /// <summary>The parameter of a primary constructor that the compiler keeps in this field; null for any other field.</summary>
    public static IParameterSymbol? CapturedParameter(this IFieldSymbol field) =>
        field is { IsImplicitlyDeclared: true, AssociatedSymbol: null }
            ? field.ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
                .FirstOrDefault(parameter => field.Name == $"<{parameter.Name}>P" && parameter.Locations.SequenceEqual(field.Locations))
            : null;

    /// <summary>It is used outside the constructor, and so is a field.</summary>
    public static bool IsCaptured(this IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor }
        && parameter.ContainingType.InstanceFields().Any(field => parameter.IsSameAs(field.CapturedParameter()));

    /// <summary>The name of a member in traces and formulas.</summary>
    public static string SourceName(this ISymbol member) => ((member as IFieldSymbol)?.CapturedParameter() ?? member.Declared()).Name;

    static bool Copies(IMethodSymbol constructor) =>
        constructor.Parameters is [var original] && original.Type.IsSameAs(constructor.ContainingType);

    static bool IsOnlyLocked(IFieldSymbol field) =>
        field is { DeclaredAccessibility: Accessibility.Private, AssociatedSymbol: null }
        && field.ContainingType.DeclaringSyntaxReferences.SelectMany(part => part.GetSyntax().DescendantNodes())
            .OfType<IdentifierNameSyntax>().Where(name => name.Identifier.ValueText == field.Name)
            .All(name => (name.Parent as MemberAccessExpressionSyntax ?? (SyntaxNode)name).Parent is LockStatementSyntax);
}

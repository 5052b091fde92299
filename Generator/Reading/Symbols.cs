using System.Collections.Immutable;

namespace PiisDsl.Generator.Reading;

/// <summary>Questions about types, their bases and their members.</summary>
internal static class Symbols
{
    public static bool IsSameAs(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    /// <summary>The name with its namespaces and outer types, without escapes or type arguments.</summary>
    public static string DottedName(this ISymbol symbol) =>
        symbol.ContainingSymbol is INamedTypeSymbol or INamespaceSymbol { IsGlobalNamespace: false }
            ? $"{symbol.ContainingSymbol.DottedName()}.{symbol.Name}"
            : symbol.Name;

    /// <summary>A type as messages write it.</summary>
    public static string ShortName(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);

    public static bool IsDeclaredIn(this ISymbol symbol, Compilation compilation) =>
        symbol.ContainingAssembly.IsSameAs(compilation.Assembly);

    /// <summary>The type, then its bases, without <c>object</c> and <c>ValueType</c>.</summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndBases(this INamedTypeSymbol type) => Chain(type, level => level.BaseType)
        .TakeWhile(level => level.SpecialType is not (SpecialType.System_Object or SpecialType.System_ValueType));

    /// <summary>The type, then the types around it.</summary>
    public static IEnumerable<INamedTypeSymbol> SelfAndContainers(this INamedTypeSymbol type) => Chain(type, level => level.ContainingType);

    public static IEnumerable<INamedTypeSymbol> SelfAndNested(this INamedTypeSymbol type) =>
        type.GetTypeMembers().SelectMany(SelfAndNested).Prepend(type);

    public static bool IsOrInherits(this INamedTypeSymbol type, INamedTypeSymbol other) =>
        type.SelfAndBases().Any(level => level.OriginalDefinition.IsSameAs(other.OriginalDefinition));

    /// <summary>The members of a type and of its bases in this compilation, in the order of declaration, the bases' first.</summary>
    public static IEnumerable<ISymbol> MembersWithInherited(this INamedTypeSymbol type) =>
        type.SelfAndBases().Where(level => level.ContainingAssembly.IsSameAs(type.ContainingAssembly)).Reverse()
            .SelectMany(level => level.GetMembers());

    /// <summary>The instance fields of a type and of its bases, with those that the compiler makes but not those of PiisDsl.</summary>
    public static IEnumerable<IFieldSymbol> InstanceFields(this INamedTypeSymbol type) =>
        type.MembersWithInherited().OfType<IFieldSymbol>().Where(field => !field.IsStatic && !GeneratedNames.IsGenerated(field));

    /// <summary>The instance fields that are state.</summary>
    public static ImmutableArray<IFieldSymbol> StoredFields(this INamedTypeSymbol type) =>
        [.. type.InstanceFields().Where(field => !field.IsMonitor())];

    /// <summary>The property that a field backs or an accessor belongs to, or else the member itself.</summary>
    public static ISymbol Declared(this ISymbol member) =>
        (member as IFieldSymbol)?.AssociatedSymbol ?? (member as IMethodSymbol)?.AssociatedSymbol ?? member;

    public static SyntaxNode? Declaration(this ISymbol symbol, CancellationToken cancellation) =>
        symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);

    public static EqualsValueClauseSyntax? Initializer(this SyntaxNode? declaration) =>
        (declaration as VariableDeclaratorSyntax)?.Initializer ?? (declaration as PropertyDeclarationSyntax)?.Initializer;

    /// <summary><c>Task</c> or <c>ValueTask</c>, with or without a result.</summary>
    public static bool IsTask(this ITypeSymbol type) =>
        type is INamedTypeSymbol { Name: "Task" or "ValueTask" } && type.ContainingNamespace.DottedName() == "System.Threading.Tasks";

    public static bool IsQueue(this ITypeSymbol type) => type.CollectionName() == "Queue";

    public static bool IsPair(this ITypeSymbol type) =>
        type is INamedTypeSymbol { Name: "KeyValuePair", Arity: 2 } && type.DottedName() == "System.Collections.Generic.KeyValuePair";

    /// <summary>"Queue", "List", "HashSet" or "Dictionary", if it is that one of .NET; otherwise null.</summary>
    public static string? CollectionName(this ITypeSymbol type) =>
        type.Name is "Queue" or "List" or "HashSet" or "Dictionary" && type.DottedName() == $"System.Collections.Generic.{type.Name}"
            ? type.Name
            : null;

    /// <summary>A struct or a tuple whose value is that of its fields.</summary>
    public static bool IsPlainStruct(this ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Struct, SpecialType: SpecialType.None, IsRefLikeType: false }
        && type.Role() == TypeRole.None
        && !type.HasAttribute("System.Runtime.CompilerServices.InlineArrayAttribute");

    /// <summary>The member, then the one that it overrides, and so on.</summary>
    public static IEnumerable<ISymbol> SelfAndOverridden(this ISymbol member) =>
        Chain(member, level => (level as IMethodSymbol)?.OverriddenMethod ?? (ISymbol?)(level as IPropertySymbol)?.OverriddenProperty);

    /// <summary>What a virtual call of the member runs on an instance of the type.</summary>
    public static ISymbol OverrideIn(this ISymbol member, INamedTypeSymbol type) =>
        !(member.IsVirtual || member.IsAbstract || member.IsOverride)
            ? member
            : type.SelfAndBases().SelectMany(level => level.GetMembers(member.Name))
                .FirstOrDefault(candidate => candidate.SelfAndOverridden().Any(member.IsSameAs)) ?? member;

    /// <summary>The getter of a property, which an override that declares only a setter inherits.</summary>
    public static IMethodSymbol? Getter(this IPropertySymbol property) =>
        property.SelfAndOverridden().Select(level => ((IPropertySymbol)level).GetMethod).FirstOrDefault(getter => getter is not null);

    /// <summary>The type of a field, property or parameter, or the return type of a method.</summary>
    public static ITypeSymbol? ValueType(this ISymbol symbol) => symbol switch
    {
        IFieldSymbol field => field.Type,
        IPropertySymbol property => property.Type,
        IParameterSymbol parameter => parameter.Type,
        IMethodSymbol method => method.ReturnType,
        _ => null,
    };

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T } nullable
            ? nullable.TypeArguments[0]
            : type;

    /// <summary>A property whose accessors do nothing but read and write its backing field.</summary>
    public static bool IsAutoProperty(this IPropertySymbol property) =>
        property is { IsAbstract: false, IsExtern: false, IsPartialDefinition: false }
        && property.DeclaringSyntaxReferences.All(reference => reference.GetSyntax() switch
        {
            PropertyDeclarationSyntax { AccessorList.Accessors: var accessors } =>
                accessors.All(accessor => accessor is { Body: null, ExpressionBody: null }),
            var other => other is ParameterSyntax,
        });

    /// <summary>Every type that the compilation declares.</summary>
    public static IEnumerable<INamedTypeSymbol> DeclaredTypes(this Compilation compilation, CancellationToken cancellation) =>
        compilation.GetSymbolsWithName(_ => true, SymbolFilter.Type, cancellation).OfType<INamedTypeSymbol>();

    /// <summary>The <c>T</c> of an argument that is written <c>nameof(T.Member)</c>.</summary>
    public static INamedTypeSymbol? NameofQualifier(this ExpressionSyntax? argument, ReadingContext context)
    {
        while (argument is ParenthesizedExpressionSyntax parenthesized)
            argument = parenthesized.Expression;
        return argument is InvocationExpressionSyntax { ArgumentList.Arguments: [{ Expression: MemberAccessExpressionSyntax access }] }
            ? context.Bodies.ModelOf(access).GetTypeInfo(access.Expression, context.Cancellation).Type as INamedTypeSymbol
            : null;
    }

    static IEnumerable<T> Chain<T>(T first, Func<T, T?> next)
        where T : class
    {
        for (var level = first; level is not null; level = next(level))
            yield return level;
    }
}

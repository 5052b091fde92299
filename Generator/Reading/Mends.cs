namespace PiisDsl.Generator.Reading;

/// <summary>What to write in place of a type that can be neither state nor a choice.</summary>
internal static class Mends
{
    const string UsePlainType = "use bool, an enum, an integer with [Between], or a struct or tuple of these";

    public static string For(ITypeSymbol type, bool isChoice) => type switch
    {
        _ when type.IsEnvironment() => "remove it, and let each action that needs the environment take it as a parameter",
        _ when References.AgentsOf(type) is not null => "remove it, and let each action that needs the others take them as a parameter",
        IArrayTypeSymbol => "use an array of arrays, or one of a single dimension",
        { TypeKind: TypeKind.Class, DeclaringSyntaxReferences.IsEmpty: false } when isChoice =>
            $"mark '{type.Name}' as an [Environment] if agents share it, or {UsePlainType}",
        { TypeKind: TypeKind.Class, DeclaringSyntaxReferences.IsEmpty: false } =>
            $"make '{type.Name}' a struct, or mark it as a [Template] if it is an agent",
        { TypeKind: TypeKind.Interface, DeclaringSyntaxReferences.IsEmpty: false } =>
            "to refer to agents, use their template or a class that it derives from",
        _ when !isChoice && type.AllInterfaces.Any(IsCollection) && type.SpecialType != SpecialType.System_String =>
            "use an array, or a Queue<T> with [Capacity]",
        _ when type.IsPlainStruct() => $"its fields are in another assembly, so {UsePlainType}",
        _ => UsePlainType,
    };

    static bool IsCollection(INamedTypeSymbol face) => face.SpecialType == SpecialType.System_Collections_IEnumerable;
}

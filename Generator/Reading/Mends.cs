namespace PiisDsl.Generator.Reading;

/// <summary>What to write in place of a type that can be neither state nor a choice.</summary>
internal static class Mends
{
    const string UsePlainType = "use bool, an enum, an integer with [Between], or a struct or tuple of these";

    public static string For(ITypeSymbol type, bool isChoice) => type switch
    {
        _ when type.IsEnvironment() => "remove it, and let each action that needs the environment take it as a parameter",
        _ when References.AgentsOf(type) is not null => "remove it, and let each action that needs the others take them as a parameter",
        _ when Primitives.FileOf(type) is not null && !isChoice =>
            $"it needs a model, which the code fix adds to the project as '{Primitives.ModelOf(type)}'",
        { Name: nameof(Random), ContainingNamespace.Name: nameof(System) } =>
            "remove it, and use a parameter of the action or Step.Choose, of which every value is checked",
        IArrayTypeSymbol => "use an array of arrays, or one of a single dimension",
        { SpecialType: SpecialType.System_Object } or { Name: "Lock", ContainingNamespace.Name: "Threading" } when !isChoice =>
            "to lock on it, make it a readonly field of a class, and initialize it with new()",
        { SpecialType: SpecialType.System_String } => "use an enum for a few known texts, or a number for an id",
        { TypeKind: TypeKind.Class, IsRecord: true } =>
            $"make '{type.Name}' a sealed record without a base, setters or a copy constructor, or a record struct",
        { TypeKind: TypeKind.Class, DeclaringSyntaxReferences.IsEmpty: false } when isChoice =>
            $"mark '{type.Name}' as an [Environment] if agents share it, or {UsePlainType}",
        { TypeKind: TypeKind.Class, DeclaringSyntaxReferences.IsEmpty: false } =>
            "initialize it with a new instance of a class that is declared in this project, as all its bases must be",
        { TypeKind: TypeKind.Interface, DeclaringSyntaxReferences.IsEmpty: false } =>
            "initialize it with a new instance of a class or, to refer to agents, use their template or a class that it derives from",
        _ when !isChoice && type.AllInterfaces.Any(IsCollection) && type.SpecialType != SpecialType.System_String =>
            "use an array, a List<T>, a Queue<T>, a HashSet<T> or a Dictionary<TKey, TValue>",
        _ when type.IsPlainStruct() => $"its fields are in another assembly, so {UsePlainType}",
        _ => UsePlainType,
    };

    static bool IsCollection(INamedTypeSymbol face) => face.SpecialType == SpecialType.System_Collections_IEnumerable;
}

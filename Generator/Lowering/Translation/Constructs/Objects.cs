using PiisDsl.Generator.Lowering.Translation.Library;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Collections, objects, exceptions, delegates and Others. No register points to one: lowering knows which is meant.</summary>
internal sealed class Objects(MethodTranslation translation) : Translator(translation)
{
    static readonly string[] Views =
    [
        "System.Span", "System.ReadOnlySpan", "System.Array", "System.Collections.Generic.IEnumerable",
        "System.Collections.Generic.IReadOnlyList", "System.Collections.Generic.IReadOnlyCollection",
        "System.Collections.Generic.IReadOnlySet", "System.Collections.Generic.IReadOnlyDictionary",
    ];

    public static bool IsCollection(ITypeSymbol type) =>
        type is IArrayTypeSymbol { IsSZArray: true }
            || (type is INamedTypeSymbol && (type.CollectionName() is not null || Views.Contains(type.DottedName())));

    public bool IsObject(ITypeSymbol type) =>
        type.SpecialType is SpecialType.None or >= SpecialType.System_Array
        && (type.TypeKind == TypeKind.Delegate || References.AgentsOf(type) is not null || IsCollection(type) || Layouts.IsOwned(type)
            || type.IsException());

    public Binding Bind(IOperation operation) => Here.At(operation, () => operation switch
    {
        _ when Variables.Find(operation) is { } variable => variable,
        IDelegateCreationOperation { Target: IAnonymousFunctionOperation lambda } => new Closure(lambda.Symbol, null, Variables),
        IDelegateCreationOperation { Target: IMethodReferenceOperation group } => MethodGroup(group),
        IConversionOperation conversion when KeepsObject(conversion) => Bind(conversion.Operand),
        IFieldReferenceOperation { Instance: null } field => StaticFields.ReadArray(field.Field),
        IObjectCreationOperation creation when creation.Type.IsException() => Exceptions.Create(creation),
        _ when operation.Type.IsException() && operation.IsNullLiteral() => new Opaque(),
        _ when Collections.AsIndexer(operation) is var (receiver, index) && Collections.EntryOf(receiver, index) is var (dictionary, key) =>
            Dictionaries.Find(dictionary, key),
        _ when Layouts.IsOwned(operation.Type) => OwnedObjects.Bind(operation),
        IPropertyReferenceOperation { Instance: { } owner } read when Layouts.IsOwned(owner.Type) && !owner.IsBase() =>
            OwnedObjects.Read(Bind(owner), read),
        _ when operation.Type is { } type && IsCollection(type) =>
            Places.TryLocate(operation) ?? Places.TryPeekAt(operation) ?? Allocations.LocalArray(operation)
            ?? throw Here.Unsupported(operation),
        _ => throw Here.Unsupported(operation),
    });

    // An array that is typed as one of a base class checks what is stored in it.
    public bool KeepsObject(IConversionOperation conversion) =>
        conversion is { Conversion.IsImplicit: true, Operand.Type: { } from, Type: { } to }
        && conversion.OperatorMethod?.ContainingType.DottedName() is null or "System.Span" or "System.ReadOnlySpan"
        && IsObject(from)
        && (to is not IArrayTypeSymbol || conversion.Conversion.IsIdentity || conversion.Operand is ICollectionExpressionOperation);

    Closure MethodGroup(IMethodReferenceOperation group)
    {
        var method = Lowered.Types.Apply(group.Method);
        if (method.MethodKind == MethodKind.LocalFunction)
            return new Closure(method, null, Variables.DeclarerOf(method));
        if (group.Instance is null)
            return new Closure(method, null, null);

        // A delegate would box a struct, and an extension method would take its receiver as an argument.
        if (method.IsStatic || method.IsExtensionMethod || group.Instance.IsBase())
            throw Here.Unsupported(group);
        if (Layouts.IsOwned(group.Instance.Type) || group.Instance.Type?.CollectionName() is not null)
            return new Closure(method, Nullables.Dereference(Bind(group.Instance)), null);
        if (!Layouts.IsAgent(Layouts.Of(group.Instance.Type)))
            throw Here.Unsupported(group);
        var agent = Expressions.Pinned(group.Instance);
        Steps.RequireAgent(agent);
        return new Closure(method, new Known(agent), null);
    }

    public Closure ClosureOf(IOperation operation) => Bind(operation) as Closure ?? throw Here.Unsupported(operation);

    public Storage CollectionOf(IOperation operation) =>
        Bind(operation) is Storage { Layout: ArrayLayout or QueueLayout or KeyedLayout or ListLayout } storage
            ? storage
            : throw Here.Unsupported(operation);
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>Arrays, queues, delegates and Others. No register holds one: which one an expression means is known while lowering.</summary>
internal sealed partial class MethodLowering
{
    static readonly string[] Views =
    [
        "System.Span", "System.ReadOnlySpan", "System.Array", "System.Collections.Generic.IEnumerable",
        "System.Collections.Generic.IReadOnlyList", "System.Collections.Generic.IReadOnlyCollection",
    ];

    static bool IsCollection(ITypeSymbol type) =>
        type is IArrayTypeSymbol { IsSZArray: true } || (type is INamedTypeSymbol && (type.IsQueue() || Views.Contains(type.DottedName())));

    static bool IsObject(ITypeSymbol type) =>
        type.SpecialType is SpecialType.None or >= SpecialType.System_Array
        && (type.TypeKind == TypeKind.Delegate || References.AgentsOf(type) is not null || IsCollection(type));

    Binding BindObject(IOperation operation) => At(operation, () => operation switch
    {
        ILocalReferenceOperation local => BindingOf(local.Local),
        IParameterReferenceOperation parameter => BindingOf(parameter.Parameter),
        IConditionalAccessInstanceOperation => accessed.Peek(),
        IDelegateCreationOperation { Target: IAnonymousFunctionOperation lambda } => new Closure(lambda.Symbol, null, this),
        IDelegateCreationOperation { Target: IMethodReferenceOperation group } => MethodGroup(group),
        IConversionOperation conversion when KeepsObject(conversion) => BindObject(conversion.Operand),
        IFieldReferenceOperation { Instance: null } field => throw UsesStatic(field.Field),
        _ when operation.Type is { } type && IsCollection(type) =>
            TryLocate(operation) ?? TryPeekAt(operation) ?? LocalArray(operation) ?? throw Unsupported(operation),
        _ => throw Unsupported(operation),
    });

    // An array that is typed as one of a base class checks what is stored in it.
    static bool KeepsObject(IConversionOperation conversion) =>
        conversion is { Conversion.IsImplicit: true, Operand.Type: { } from, Type: { } to }
        && conversion.OperatorMethod?.ContainingType.DottedName() is null or "System.Span" or "System.ReadOnlySpan"
        && IsObject(from)
        && (to is not IArrayTypeSymbol || conversion.Conversion.IsIdentity || conversion.Operand is ICollectionExpressionOperation);

    Closure MethodGroup(IMethodReferenceOperation group)
    {
        var method = group.Method;
        if (method.MethodKind == MethodKind.LocalFunction)
            return new Closure(method, null, DeclarerOf(method));
        if (group.Instance is null)
            return new Closure(method, null, null);

        // A delegate would box a struct, and an extension method would take its receiver as an argument.
        if (method.IsStatic || method.IsExtensionMethod || IsBase(group.Instance) || !Layouts.IsAgent(layouts.Of(group.Instance.Type)))
            throw Unsupported(group);
        var agent = Pinned(group.Instance);
        RequireAgent(agent);
        return new Closure(method, new Known(agent), null);
    }

    Closure ClosureOf(IOperation operation) => BindObject(operation) as Closure ?? throw Unsupported(operation);

    Storage CollectionOf(IOperation operation) =>
        BindObject(operation) is Storage { Layout: ArrayLayout or QueueLayout } storage ? storage : throw Unsupported(operation);
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    static IOperation Unboxed(IOperation operation) =>
        operation is IConversionOperation { Type.SpecialType: SpecialType.System_Enum, OperatorMethod: null } box ? box.Operand : operation;

    /// <summary>Translates a call of one of the few library methods whose meaning is built in; null for any other.</summary>
    Code? LibraryCall(IInvocationOperation call)
    {
        var owner = call.TargetMethod.ContainingType;
        return call switch
        {
            { TargetMethod.Name: "HasFlag", Instance: { } value } when owner.SpecialType == SpecialType.System_Enum =>
                HasFlag(Unboxed(value), Unboxed(call.Arguments[0].Value)),
            { TargetMethod.Name: "GetValueOrDefault", Instance: { } value } when Scalar.Of(owner) is { IsNullable: true } =>
                ValueOrDefault(value, call.Arguments.FirstOrDefault()?.Value),
            { TargetMethod.Name: "Min" or "Max" or "Abs" or "Clamp" or "Sign", Instance: null, Arguments: [var first, ..] }
                when HasMathMethods(owner) && Scalar.Of(first.Parameter?.Type) is { } type => MathCall(call, type),
            _ => null,
        };
    }

    bool HasMathMethods(INamedTypeSymbol type) => Scalar.Of(type) is not null ||
        (type is { Name: "Math", ContainingSymbol: INamespaceSymbol { Name: "System", ContainingNamespace.IsGlobalNamespace: true } } &&
        type.ContainingAssembly.IsSameAs(linker.Compilation.ObjectType.ContainingAssembly));

    Code? HasFlag(IOperation valueOperand, IOperation flagOperand)
    {
        if (valueOperand.Type?.TypeKind != TypeKind.Enum || !valueOperand.Type.IsSameAs(flagOperand.Type))
            return null;
        Code value = Value(valueOperand), flag = Value(flagOperand);
        return () => (~value() & flag()) == 0 ? 1 : 0;
    }

    // The method gets its receiver by reference, so an argument with effects could change it.
    Code? ValueOrDefault(IOperation value, IOperation? fallback) => fallback switch
    {
        null => Coalesce(Value(value), Constant(0)),
        { ConstantValue.HasValue: true } or ILocalReferenceOperation or IParameterReferenceOperation
            or IFieldReferenceOperation { Instance: IInstanceReferenceOperation } => Coalesce(Value(value), Value(fallback)),
        _ => null,
    };

    Code NullableProperty(IPropertyReferenceOperation property, Code value) => property.Property.Name switch
    {
        _ when property.Property.ContainingType.OriginalDefinition.SpecialType != SpecialType.System_Nullable_T =>
            throw Unsupported(property),
        "HasValue" => () => value() is null ? 0 : 1,
        "Value" => Coalesce(value, Throw()),
        _ => throw Unsupported(property),
    };

    Code MathCall(IInvocationOperation call, Scalar type)
    {
        var steps = new List<Code>();
        var cells = Arguments(call, steps, new Component?[call.Arguments.Length]);
        steps.Add(call.TargetMethod.Name switch
        {
            "Min" => () => Min(At(0), At(1)),
            "Max" => () => Max(At(0), At(1)),
            "Clamp" => () => type.IsLess(At(2), At(1)) ? execution.Fault() : Min(Max(At(0), At(1)), At(2)),
            "Sign" => () => type.IsLess(At(0), 0) ? -1 : At(0) == 0 ? 0 : 1,
            _ => () => !type.IsLess(At(0), 0) ? At(0) : At(0) == type.SignedMin ? execution.Fault() : -At(0),
        });
        return Sequence(steps);

        long At(int index) => cells[index].Value.GetValueOrDefault();
        long Min(long left, long right) => type.IsLess(left, right) ? left : right;
        long Max(long left, long right) => type.IsLess(left, right) ? right : left;
    }
}

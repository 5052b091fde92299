namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>What an operation tells without being lowered.</summary>
internal static class OperationFacts
{
    /// <summary>The operand behind conversions that only change how a reference is typed, or that box a value.</summary>
    public static IOperation Unconverted(this IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null, Conversion.IsImplicit: true, Type.IsReferenceType: true } conversion
        && conversion.Operand.Type is not null
            ? Unconverted(conversion.Operand)
            : operation;

    public static bool IsNullLiteral(this IOperation operation) => operation switch
    {
        IConversionOperation { OperatorMethod: null } conversion => IsNullLiteral(conversion.Operand),
        _ => operation.ConstantValue is { HasValue: true, Value: null },
    };

    public static bool IsPlainRead(this IOperation operation) => operation switch
    {
        { ConstantValue.HasValue: true } or IDefaultValueOperation or IInstanceReferenceOperation => true,
        ILocalReferenceOperation or IParameterReferenceOperation => true,
        IFieldReferenceOperation field => field.Instance is null || IsPlainRead(field.Instance),
        IConversionOperation { OperatorMethod: null } conversion => IsPlainRead(conversion.Operand),
        ITupleOperation tuple => tuple.Elements.All(IsPlainRead),
        _ => false,
    };

    public static bool IsBase(this IOperation? instance) => instance?.Syntax is BaseExpressionSyntax;

    public static bool MayBeAssigned(this IOperation reference) => reference.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == reference,
        IArgumentOperation argument => argument.Parameter?.RefKind != RefKind.None,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => declarator.Symbol.IsRef,
        ITupleOperation tuple => MayBeAssigned(tuple),
        IIncrementOrDecrementOperation or IDeclarationExpressionOperation => true,
        _ => false,
    };

    /// <summary>The variable, or a part of it, may be written where it stands.</summary>
    public static bool MayBeChanged(this IOperation variable) => variable.MayBeAssigned() || variable.Parent switch
    {
        IFieldReferenceOperation part => MayBeChanged(part),
        IPropertyReferenceOperation part => part.MayBeAssigned() || MayChangeItsStruct(part.Property.GetMethod),
        IInvocationOperation call => MayChangeItsStruct(call.TargetMethod),
        IConditionalOperation { IsRef: true } or IAddressOfOperation or ISimpleAssignmentOperation { IsRef: true } => true,
        _ => false,
    };

    static bool MayChangeItsStruct(IMethodSymbol? method) =>
        method is { IsReadOnly: false, ContainingType.IsValueType: true } && Scalar.Of(method.ContainingType) is null;
}

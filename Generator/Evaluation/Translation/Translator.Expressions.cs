using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    static Code Constant(long? value) => () => value;

    static bool IsNullLiteral(IOperation operation) => operation is { Type: null, ConstantValue: { HasValue: true, Value: null } };

    /// <summary>Translates an expression whose value fits in one cell.</summary>
    Code Value(IOperation operation)
    {
        if (operation is IThrowOperation)
            return Throw();
        if (IsNullLiteral(operation))
            return Constant(null);

        var type = ScalarOf(operation);
        if (operation.ConstantValue.HasValue && Scalar.TryRead(operation.ConstantValue.Value, out long? constant))
            return Constant(constant);

        return operation switch
        {
            IFieldReferenceOperation { Field.ContainingType.IsTupleType: true } element => TupleElement(element, NewCells(1)),
            IPropertyReferenceOperation { Instance: { } instance } property when Scalar.Of(instance.Type) is { IsNullable: true } =>
                NullableProperty(property, Value(instance)),
            IPropertyReferenceOperation property => Getter(property, null),
            IFieldReferenceOperation or ILocalReferenceOperation or IParameterReferenceOperation => Read(PlacesOf(operation)[0], operation),
            IBinaryOperation binary => Binary(binary),
            IUnaryOperation unary => Unary(unary, type),
            IConversionOperation conversion => Conversion(conversion, type),
            ISimpleAssignmentOperation { IsRef: false } assignment => Assignment(assignment),
            ICompoundAssignmentOperation assignment => CompoundAssignment(assignment, type),
            IIncrementOrDecrementOperation step => IncrementOrDecrement(step, type),
            ICoalesceAssignmentOperation assignment => CoalesceAssignment(assignment),
            ICoalesceOperation coalesce => Coalesce(Value(coalesce.Value), Value(coalesce.WhenNull)),
            IConditionalOperation conditional => Conditional(conditional, Value),
            IInvocationOperation call => Invocation(call, null),
            IIsPatternOperation test => IsPattern(test),
            IIsTypeOperation test => Test(test.ValueOperand, cells => HasType(test.ValueOperand.Type, test.TypeOperand, cells, test)),
            ISwitchExpressionOperation choice => SwitchExpression(choice, Value),
            ITupleBinaryOperation comparison => TupleComparison(comparison),
            IDefaultValueOperation => Constant(type.IsNullable ? null : 0),
            _ => throw Unsupported(operation),
        };
    }

    static Code Coalesce(Code value, Code whenNull) => () => value() ?? whenNull();

    Code Conversion(IConversionOperation conversion, Scalar target)
    {
        RequireBuiltIn(conversion.OperatorMethod, conversion);
        if (conversion.Operand is IThrowOperation)
            return Throw();

        // The compiler supplies a missing cast to recover from an error, and for a default argument, which has no operand in the source.
        bool lacksCast = conversion is { IsImplicit: true, Conversion.IsImplicit: false, Operand.IsImplicit: false };
        if (!conversion.Conversion.Exists || lacksCast)
            throw Uses(UnboundCode, conversion);

        var operand = Value(conversion.Operand);
        if (conversion.Conversion.IsImplicit)
            return operand;
        if (conversion.IsTryCast)
            throw Unsupported(conversion);

        var source = ScalarOf(conversion.Operand);
        bool isChecked = IsChecked(conversion);
        return () => operand() is { } value ? Narrow(value, source, target, isChecked) : target.IsNullable ? null : execution.Fault();
    }

    long? Narrow(long value, Scalar source, Scalar target, bool isChecked) =>
        isChecked && !target.Holds(value, source) ? execution.Fault() : target.Wrap(value);

    // An operation's own IsChecked speaks of its operator alone, and misses the cast back to byte in checked(b <<= 1).
    bool IsChecked(IOperation operation)
    {
        for (var syntax = operation.Syntax.Parent; syntax is not null; syntax = syntax.Parent)
        {
            if (syntax is CheckedExpressionSyntax or CheckedStatementSyntax)
                return syntax.Kind() is SyntaxKind.CheckedExpression or SyntaxKind.CheckedStatement;
        }

        return linker.Compilation.Options.CheckOverflow;
    }
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Evaluation.Running;

namespace PiisDsl.Generator.Evaluation.Translation;

internal sealed partial class Translator
{
    delegate long? Operator(long? left, long? right);

    static Code Not(Code operand) => () => operand() ^ 1;

    static Code Both(Code left, Code right) => () => left() == 1 ? right() : 0;

    static Code Either(Code left, Code right) => () => left() == 1 ? 1 : right();

    static Code Comparison(BinaryOperatorKind kind, Scalar type, Code left, Code right) =>
        () => Arithmetic.Compare(kind, type, left(), right()) ? 1 : 0;

    Code Binary(IBinaryOperation binary)
    {
        RequireBuiltIn(binary.OperatorMethod, binary);
        Code left = Value(binary.LeftOperand), right = Value(binary.RightOperand);
        var kind = binary.OperatorKind;
        if (kind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr)
            return kind == BinaryOperatorKind.ConditionalAnd ? Both(left, right) : Either(left, right);
        if (Arithmetic.IsComparison(kind))
            return Comparison(kind, ScalarOf(IsNullLiteral(binary.LeftOperand) ? binary.RightOperand : binary.LeftOperand), left, right);

        var apply = OperatorFor(kind, ScalarOf(binary), binary);
        return () => apply(left(), right());
    }

    Code Unary(IUnaryOperation unary, Scalar type)
    {
        RequireBuiltIn(unary.OperatorMethod, unary);
        var operand = Value(unary.Operand);
        switch (unary.OperatorKind)
        {
            case UnaryOperatorKind.Not:
                return Not(operand);
            case UnaryOperatorKind.Plus:
                return operand;
            case UnaryOperatorKind.BitwiseNegation:
                return () => operand() is { } value ? type.Wrap(~value) : null;
            case UnaryOperatorKind.Minus:
                var subtract = OperatorFor(BinaryOperatorKind.Subtract, type, unary);
                return () => subtract(0, operand());
            default:
                throw Unsupported(unary);
        }
    }

    /// <summary>An operator, lifted to null. A narrow result (an enum, or the target of +=) is computed in int and cast back.</summary>
    Operator OperatorFor(BinaryOperatorKind kind, Scalar result, IOperation operation)
    {
        if (!Arithmetic.IsComputation(kind))
            throw Unsupported(operation);
        if (result.IsBoolean)
            return (left, right) => Arithmetic.Logic(kind, left, right);

        var type = result.Promoted;
        bool isChecked = IsChecked(operation);
        return (left, right) =>
        {
            if (left is not { } first || right is not { } second)
                return null;
            if (Arithmetic.IsUpToPlatform(kind, type, first, second))
                return execution.Jump == Execution.Proceed ? throw Uses("a division of the least integer by -1", operation) : 0;
            return Arithmetic.Compute(kind, type, isChecked, first, second) is { } value
                ? Narrow(value, type, result, isChecked)
                : execution.Fault();
        };
    }
}

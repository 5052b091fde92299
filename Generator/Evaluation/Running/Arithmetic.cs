using Microsoft.CodeAnalysis.Operations;

namespace PiisDsl.Generator.Evaluation.Running;

/// <summary>C#'s built-in operators on integers. Where C# would throw, the result is null.</summary>
internal static class Arithmetic
{
    public static bool IsComparison(BinaryOperatorKind kind) => kind
        is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals or BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual
        or BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual;

    public static bool IsComputation(BinaryOperatorKind kind) => kind
        is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract or BinaryOperatorKind.Multiply or BinaryOperatorKind.Divide
        or BinaryOperatorKind.Remainder or BinaryOperatorKind.And or BinaryOperatorKind.Or or BinaryOperatorKind.ExclusiveOr
        or BinaryOperatorKind.LeftShift or BinaryOperatorKind.RightShift or BinaryOperatorKind.UnsignedRightShift;

    public static bool Compare(BinaryOperatorKind kind, Scalar type, long? left, long? right) => kind switch
    {
        BinaryOperatorKind.Equals => left == right,
        BinaryOperatorKind.NotEquals => left != right,
        _ when left is null || right is null => false,
        BinaryOperatorKind.LessThan => type.IsLess(left.Value, right.Value),
        BinaryOperatorKind.LessThanOrEqual => !type.IsLess(right.Value, left.Value),
        BinaryOperatorKind.GreaterThan => type.IsLess(right.Value, left.Value),
        _ => !type.IsLess(left.Value, right.Value),
    };

    /// <summary>On <c>bool?</c>, null means unknown, and one operand can settle the result alone.</summary>
    public static long? Logic(BinaryOperatorKind kind, long? left, long? right) => kind switch
    {
        BinaryOperatorKind.And => left == 0 || right == 0 ? 0 : left & right,
        BinaryOperatorKind.Or => left == 1 || right == 1 ? 1 : left | right,
        _ => left ^ right,
    };

    /// <summary>The least value divided by -1: C# lets the platform either throw or wrap around.</summary>
    public static bool IsUpToPlatform(BinaryOperatorKind kind, Scalar type, long left, long right) =>
        right == -1 && type.IsSigned && left == type.SignedMin && kind is BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder;

    /// <param name="type">A type of 32 or 64 bits.</param>
    public static long? Compute(BinaryOperatorKind kind, Scalar type, bool isChecked, long left, long right)
    {
        int shift = (int)(right & (type.Bits - 1));
        return kind switch
        {
            BinaryOperatorKind.And => left & right,
            BinaryOperatorKind.Or => left | right,
            BinaryOperatorKind.ExclusiveOr => left ^ right,
            BinaryOperatorKind.LeftShift => type.Wrap(left << shift),
            BinaryOperatorKind.RightShift when type.IsSigned => left >> shift,
            BinaryOperatorKind.RightShift or BinaryOperatorKind.UnsignedRightShift => type.Wrap(type.ZeroExtend(left) >>> shift),
            BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder when right == 0 => null,
            BinaryOperatorKind.Divide => type.IsSigned ? left / right : unchecked((long)((ulong)left / (ulong)right)),
            BinaryOperatorKind.Remainder => type.IsSigned ? left % right : unchecked((long)((ulong)left % (ulong)right)),
            _ => isChecked && Overflows(kind, type, left, right) ? null : type.Wrap(Unchecked(kind, left, right)),
        };
    }

    static long Unchecked(BinaryOperatorKind kind, long left, long right) => unchecked(kind switch
    {
        BinaryOperatorKind.Add => left + right,
        BinaryOperatorKind.Subtract => left - right,
        _ => left * right,
    });

    static bool Overflows(BinaryOperatorKind kind, Scalar type, long left, long right)
    {
        long result = Unchecked(kind, left, right);
        return kind switch
        {
            _ when type.Bits < 64 => type.Wrap(result) != result,
            BinaryOperatorKind.Add => type.IsSigned ? ((left ^ result) & (right ^ result)) < 0 : type.IsLess(result, left),
            BinaryOperatorKind.Subtract => type.IsSigned ? ((left ^ right) & (left ^ result)) < 0 : type.IsLess(left, right),
            _ when left == 0 => false,
            _ when type.IsSigned => left == -1 ? right == long.MinValue : result / left != right,
            _ => unchecked((ulong)result / (ulong)left != (ulong)right),
        };
    }
}

using PiisDsl.Language.Formulas;

namespace PiisDsl.Language.Programs;

/// <summary>What <see cref="Compute"/>, <see cref="Compare"/> and <see cref="Cast"/> do to numbers.</summary>
internal static class Arithmetic
{
    public static long SignedMin(this IntegerType type) => -1L << (type.Bits - 1);

    /// <summary>What an unchecked cast to the type gives.</summary>
    public static long Wrap(this IntegerType type, long value) =>
        type.IsSigned ? value << (64 - type.Bits) >> (64 - type.Bits) : ZeroExtend(type, value);

    /// <summary>Whether a checked cast to the type succeeds.</summary>
    public static bool Holds(this IntegerType type, long value, IntegerType source) =>
        type.Wrap(value) == value && (value >= 0 || source.IsUnsigned64 == type.IsUnsigned64);

    /// <summary>The result, or null where C# throws.</summary>
    public static long? Apply(Cast cast, long value) => cast.IsChecked && !cast.To.Holds(value, cast.From) ? null : cast.To.Wrap(value);

    public static bool Holds(Relation relation, bool isUnsigned64, long? left, long? right) => relation switch
    {
        Relation.Equal => left == right,
        Relation.NotEqual => left != right,
        _ when left is null || right is null => false,
        Relation.Less => IsLess(isUnsigned64, left.Value, right.Value),
        Relation.LessOrEqual => !IsLess(isUnsigned64, right.Value, left.Value),
        Relation.Greater => IsLess(isUnsigned64, right.Value, left.Value),
        Relation.GreaterOrEqual => !IsLess(isUnsigned64, left.Value, right.Value),
        _ => throw new ArgumentOutOfRangeException(nameof(relation)),
    };

    /// <summary>The least value divided by -1: C# lets the platform either throw or wrap around.</summary>
    public static bool IsUpToPlatform(Operator kind, IntegerType type, long left, long right) =>
        right == -1 && type.IsSigned && left == type.SignedMin() && kind is Operator.Divide or Operator.Remainder;

    /// <summary>The result, or null where C# throws. It must not be <see cref="IsUpToPlatform"/>.</summary>
    public static long? Apply(Operator kind, IntegerType type, bool isChecked, long left, long right)
    {
        int shift = (int)(right & (type.Bits - 1));
        return kind switch
        {
            Operator.And => left & right,
            Operator.Or => left | right,
            Operator.ExclusiveOr => left ^ right,
            Operator.LeftShift => type.Wrap(left << shift),
            Operator.RightShift when type.IsSigned => left >> shift,
            Operator.RightShift or Operator.UnsignedRightShift => type.Wrap(ZeroExtend(type, left) >>> shift),
            Operator.Divide or Operator.Remainder when right == 0 => null,
            Operator.Divide => type.IsSigned ? left / right : unchecked((long)((ulong)left / (ulong)right)),
            Operator.Remainder => type.IsSigned ? left % right : unchecked((long)((ulong)left % (ulong)right)),
            _ => isChecked && Overflows(kind, type, left, right) ? null : type.Wrap(Unchecked(kind, left, right)),
        };
    }

    static long ZeroExtend(IntegerType type, long value) => value << (64 - type.Bits) >>> (64 - type.Bits);

    static bool IsLess(bool isUnsigned64, long left, long right) => isUnsigned64 ? unchecked((ulong)left < (ulong)right) : left < right;

    static long Unchecked(Operator kind, long left, long right) => unchecked(kind switch
    {
        Operator.Add => left + right,
        Operator.Subtract => left - right,
        Operator.Multiply => left * right,
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    });

    static bool Overflows(Operator kind, IntegerType type, long left, long right)
    {
        long result = Unchecked(kind, left, right);
        return kind switch
        {
            _ when type.Bits < 64 => type.Wrap(result) != result,
            Operator.Add => type.IsSigned ? ((left ^ result) & (right ^ result)) < 0 : IsLess(true, result, left),
            Operator.Subtract => type.IsSigned ? ((left ^ right) & (left ^ result)) < 0 : IsLess(true, left, right),
            _ when left == 0 => false,
            _ when type.IsSigned => left == -1 ? right == long.MinValue : result / left != right,
            _ => unchecked((ulong)result / (ulong)left != (ulong)right),
        };
    }
}

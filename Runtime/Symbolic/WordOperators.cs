using PiisDsl.Bdd;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

/// <summary>The value of an operator, and where it has none.</summary>
internal sealed record Computed(Word Value, Diagram Throws, Diagram GivesUp);

/// <summary>C#'s operators and casts on words: the exact result, wrapped into its type.</summary>
internal static class WordOperators
{
    /// <summary>The number that a value stands for. Only a <c>ulong</c>, which travels by its bits, is another one.</summary>
    public static Word Exact(Word value, bool isUnsigned64) => isUnsigned64 ? value.ZeroExtend(64) : value;

    public static Computed Apply(Cast cast, Word operand)
    {
        if (Stamp.IsIn(operand))
            return Stamp.Apply(cast, operand);
        var exact = Exact(operand, cast.From.IsUnsigned64);
        var wrapped = Wrap(exact, cast.To);
        var throws = cast.IsChecked ? Loses(exact, wrapped, cast.To) - operand.IsNull : operand.Bdd.False;
        return new Computed(wrapped, throws, operand.Bdd.False);
    }

    public static Computed Apply(Compute operation, Word left, Word right)
    {
        if (Stamp.IsIn(left) || Stamp.IsIn(right))
            return Stamp.Apply(operation, left, right);
        var type = operation.Type;
        var isNull = left.IsNull | right.IsNull;
        var exact = Calculate(operation, Exact(left, type.IsUnsigned64), Exact(right, type.IsUnsigned64));
        var wrapped = Wrap(exact, type);
        var throws = left.Bdd.False;
        var givesUp = left.Bdd.False;
        if (operation.Operator is Operator.Divide or Operator.Remainder)
        {
            throws = right.Is(0);
            givesUp = type.IsSigned ? right.Is(-1) & left.Is(-1L << (type.Bits - 1)) : givesUp;
        }
        else if (operation is { IsChecked: true, Operator: Operator.Add or Operator.Subtract or Operator.Multiply })
        {
            throws = Loses(exact, wrapped, type);
        }

        return new Computed(wrapped.WithNull(isNull), throws - isNull, givesUp - isNull);
    }

    static Word Calculate(Compute operation, Word left, Word right)
    {
        int bits = operation.Type.Bits;
        return operation.Operator switch
        {
            Operator.Add => Circuits.Add(left, right),
            Operator.Subtract => Circuits.Subtract(left, right),
            Operator.Multiply => Circuits.Multiply(left, right, operation.IsChecked ? int.MaxValue : bits),
            Operator.Divide => Circuits.Divide(left, right).Quotient,
            Operator.Remainder => Circuits.Divide(left, right).Remainder,
            Operator.And => Circuits.Bitwise(left, right, (first, second) => first & second),
            Operator.Or => Circuits.Bitwise(left, right, (first, second) => first | second),
            Operator.ExclusiveOr => Circuits.Bitwise(left, right, (first, second) => first ^ second),
            Operator.LeftShift => Shift(left, right, bits, (value, count) => Circuits.ShiftLeft(value, count).Truncate(bits)),
            Operator.RightShift => Shift(left, right, bits, Circuits.ShiftRight),
            Operator.UnsignedRightShift => Shift(left.ZeroExtend(bits), right, bits, Circuits.ShiftRight),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
    }

    /// <summary>A barrel shifter. It looks at just those bits of the count that C# does.</summary>
    static Word Shift(Word value, Word count, int bits, Func<Word, int, Word> shiftBy)
    {
        for (int bit = 0; 1 << bit < bits; bit++)
            value = Word.Choose(count[bit], shiftBy(value, 1 << bit), value);
        return value;
    }

    static Word Wrap(Word exact, IntegerType type) =>
        type.IsSigned || type.IsUnsigned64 ? exact.Truncate(type.Bits) : exact.ZeroExtend(type.Bits);

    static Diagram Loses(Word exact, Word wrapped, IntegerType type) => !exact.HasBitsOf(Exact(wrapped, type.IsUnsigned64));
}

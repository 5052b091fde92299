using PiisDsl.Bdd;

namespace PiisDsl.Symbolic;

/// <summary>Exact arithmetic on words, which grow as they need to. It takes no notice of null.</summary>
internal static class Circuits
{
    public static Word Add(Word left, Word right) => Sum(left, right, subtracts: false);

    public static Word Subtract(Word left, Word right) => Sum(left, right, subtracts: true);

    /// <summary>The product, of which only the lowest so many bits are right.</summary>
    public static Word Multiply(Word left, Word right, int mostBits)
    {
        if (left.Width < right.Width)
            (left, right) = (right, left);
        var zero = Word.Of(left.Bdd, 0);
        var product = zero;
        for (int bit = 0; bit < right.Width; bit++)
        {
            var partial = Word.Choose(right[bit], ShiftLeft(left, bit), zero);
            bool isSign = bit == right.Width - 1;
            product = Sum(product, partial, subtracts: isSign).Truncate(mostBits);
        }

        return product;
    }

    /// <summary>Long division that rounds toward zero. Where the divisor is zero, the results mean nothing.</summary>
    public static (Word Quotient, Word Remainder) Divide(Word dividend, Word divisor)
    {
        var magnitude = NegateWhere(dividend.IsNegative, dividend);
        var step = NegateWhere(divisor.IsNegative, divisor);
        var quotient = new Diagram[magnitude.Width];
        var rest = Word.Of(dividend.Bdd, 0);
        for (int bit = quotient.Length - 1; bit >= 0; bit--)
        {
            rest = new Word([magnitude[bit], .. rest.LowBits(rest.Width)], rest.IsNull);
            var reduced = Subtract(rest, step);
            quotient[bit] = !reduced.IsNegative;
            rest = Word.Choose(quotient[bit], reduced, rest).ZeroExtend(step.Width);
        }

        var signsDiffer = dividend.IsNegative ^ divisor.IsNegative;
        return (NegateWhere(signsDiffer, Word.Unsigned(dividend.Bdd, quotient)), NegateWhere(dividend.IsNegative, rest));
    }

    public static Word Bitwise(Word left, Word right, Func<Diagram, Diagram, Diagram> gate)
    {
        var bits = new Diagram[Math.Max(left.Width, right.Width)];
        for (int bit = 0; bit < bits.Length; bit++)
            bits[bit] = gate(left[bit], right[bit]);
        return new Word(bits, left.Bdd.False);
    }

    public static Word ShiftLeft(Word value, int count)
    {
        var bits = new Diagram[value.Width + count];
        for (int bit = 0; bit < bits.Length; bit++)
            bits[bit] = bit < count ? value.Bdd.False : value[bit - count];
        return new Word(bits, value.Bdd.False);
    }

    public static Word ShiftRight(Word value, int count)
    {
        var bits = new Diagram[Math.Max(value.Width - count, 1)];
        for (int bit = 0; bit < bits.Length; bit++)
            bits[bit] = value[bit + count];
        return new Word(bits, value.Bdd.False);
    }

    static Word NegateWhere(Diagram test, Word value) =>
        test.IsEmpty ? value : Word.Choose(test, Subtract(Word.Of(value.Bdd, 0), value), value);

    static Word Sum(Word left, Word right, bool subtracts)
    {
        var bits = new Diagram[Math.Max(left.Width, right.Width) + 1];
        var carry = subtracts ? left.Bdd.True : left.Bdd.False;
        for (int bit = 0; bit < bits.Length; bit++)
        {
            var differ = left[bit] ^ (subtracts ? !right[bit] : right[bit]);
            bits[bit] = differ ^ carry;
            carry = differ.Choose(carry, left[bit]);
        }

        return new Word(bits, left.Bdd.False);
    }
}

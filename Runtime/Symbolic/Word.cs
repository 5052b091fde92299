using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Symbolic;

/// <summary>A value that a word takes, and where it does.</summary>
internal sealed record Case(long Value, Diagram When);

/// <summary>
/// A value as a function of the state: null, or an integer in two's complement with a diagram for each bit. It has just as many bits as it
/// needs, so a field from 0 to 3 costs the same whether it is a byte or a long.
/// </summary>
internal sealed class Word
{
    readonly Diagram[] bits;

    /// <param name="bits">The least significant first. The last is the sign.</param>
    public Word(Diagram[] bits, Diagram isNull)
    {
        int width = bits.Length;
        while (width > 1 && bits[width - 1] == bits[width - 2])
            width--;
        this.bits = bits;
        if (width < bits.Length)
            Array.Copy(bits, this.bits = new Diagram[width], width);
        IsNull = isNull;
    }

    /// <summary>Where this holds, the bits mean nothing.</summary>
    public Diagram IsNull { get; }

    public int Width => bits.Length;

    public Diagram IsNegative => bits[^1];

    /// <summary>Where a bool is true.</summary>
    public Diagram Truth => bits[0];

    public BddManager Bdd => IsNull.Manager;

    /// <summary>Any bit, also beyond the width.</summary>
    public Diagram this[int bit] => bits[Math.Min(bit, bits.Length - 1)];

    public static Word Of(BddManager bdd, long? value)
    {
        long number = value.GetValueOrDefault();
        var bits = new Diagram[65 - (int)long.LeadingZeroCount(number < 0 ? ~number : number)];
        for (int bit = 0; bit < bits.Length; bit++)
            bits[bit] = ((number >> bit) & 1) == 0 ? bdd.False : bdd.True;
        return new Word(bits, value is null ? bdd.True : bdd.False);
    }

    public static Word Of(Diagram truth) => new([truth, truth.Manager.False], truth.Manager.False);

    /// <summary>The number that bits without a sign spell.</summary>
    public static Word Unsigned(BddManager bdd, Diagram[] bits)
    {
        var signed = new Diagram[bits.Length + 1];
        Array.Copy(bits, signed, bits.Length);
        signed[^1] = bdd.False;
        return new Word(signed, bdd.False);
    }

    public static Word Choose(Diagram test, Word whenTrue, Word whenFalse)
    {
        if (whenTrue == whenFalse || test.IsEverything)
            return whenTrue;
        if (test.IsEmpty)
            return whenFalse;
        var bits = new Diagram[Math.Max(whenTrue.Width, whenFalse.Width)];
        for (int bit = 0; bit < bits.Length; bit++)
            bits[bit] = test.Choose(whenTrue[bit], whenFalse[bit]);
        return new Word(bits, test.Choose(whenTrue.IsNull, whenFalse.IsNull));
    }

    /// <summary>Compares as C# does: null equals null alone, and is neither less nor greater than anything.</summary>
    public static Diagram Compare(Relation relation, Word left, Word right)
    {
        if ((Stamp.IsIn(left) || Stamp.IsIn(right)) && StampAtoms.AreUsedBy(left.Bdd))
            return StampAtoms.Of(left.Bdd).Compare(relation, left, right);
        var areNumbers = !left.IsNull - right.IsNull;
        return relation switch
        {
            Relation.Equal => (left.IsNull & right.IsNull) | (areNumbers & left.HasBitsOf(right)),
            Relation.NotEqual => !Compare(Relation.Equal, left, right),
            Relation.Less => areNumbers & left.IsBelow(right),
            Relation.LessOrEqual => areNumbers - right.IsBelow(left),
            Relation.Greater => areNumbers & right.IsBelow(left),
            Relation.GreaterOrEqual => areNumbers - left.IsBelow(right),
            _ => throw new ArgumentOutOfRangeException(nameof(relation)),
        };
    }

    public Word WithNull(Diagram isNull) => isNull == IsNull ? this : new Word(bits, isNull);

    public Diagram Is(long? value) => Compare(Relation.Equal, this, Of(Bdd, value));

    /// <summary>The lowest bits, with the highest of them as the sign.</summary>
    public Word Truncate(int width) => width >= Width ? this : new Word(LowBits(width), IsNull);

    /// <summary>The lowest bits, as a number that is not negative.</summary>
    public Word ZeroExtend(int width) => IsNegative.IsEmpty && Width <= width + 1 ? this : Unsigned(Bdd, LowBits(width)).WithNull(IsNull);

    public Diagram[] LowBits(int width)
    {
        var low = new Diagram[width];
        for (int bit = 0; bit < width; bit++)
            low[bit] = this[bit];
        return low;
    }

    /// <summary>The same word with a function applied to each of its diagrams.</summary>
    public Word Map(Func<Diagram, Diagram> function)
    {
        var mapped = new Diagram[Width];
        for (int bit = 0; bit < mapped.Length; bit++)
            mapped[bit] = function(bits[bit]);
        return new Word(mapped, function(IsNull));
    }

    public bool IsSameAs(Word other) => IsNull == other.IsNull && Width == other.Width && bits.AsSpan().SequenceEqual(other.bits);

    /// <summary>The numbers that it takes somewhere in a set. It must fit 64 bits.</summary>
    public List<Case> Cases(Diagram within)
    {
        if (Stamp.IsIn(this))
            return Stamp.RequirePlain(this, within).Cases(within);
        var cases = new List<Case>();
        Split(Width - 1, 0, !IsNull);
        return cases;

        void Split(int bit, long value, Diagram when)
        {
            if (!when.Intersects(within))
                return;
            if (bit < 0)
            {
                cases.Add(new Case(value, when));
                return;
            }

            long weight = bit == Width - 1 ? -1L << bit : 1L << bit;
            Split(bit - 1, value, when - bits[bit]);
            Split(bit - 1, value + weight, when & bits[bit]);
        }
    }

    public long? ValueAt(bool[] assignment)
    {
        long value = Bdd.Evaluate(IsNegative, assignment) ? -1 : 0;
        for (int bit = Width - 2; bit >= 0; bit--)
            value = (value << 1) | (Bdd.Evaluate(bits[bit], assignment) ? 1L : 0L);
        return Bdd.Evaluate(IsNull, assignment) ? null : value;
    }

    public Diagram HasBitsOf(Word other)
    {
        var same = Bdd.True;
        for (int bit = 0; bit < Math.Max(Width, other.Width); bit++)
            same -= this[bit] ^ other[bit];
        return same;
    }

    public Diagram IsBelow(Word other)
    {
        int sign = Math.Max(Width, other.Width) - 1;
        var below = Bdd.False;
        for (int bit = 0; bit < sign; bit++)
            below = this[bit].Choose(other[bit] & below, other[bit] | below);
        return this[sign].Choose(!other[sign] | below, below - other[sign]);
    }
}

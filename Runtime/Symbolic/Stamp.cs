using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Symbolic;

/// <summary>
/// Words that are sums of an <see cref="Origin"/> and a plain offset. The origin lies in bits above those of any number, so the evaluator
/// copies and merges stamps as it does all words. Sums are exact: nothing overflows.
/// </summary>
internal static class Stamp
{
    const int OffsetBits = 66;

    // Beyond these a sum is taken to be unknown.
    const int WidestOffset = 48;
    const int WidestRemainder = 8;

    public static bool IsIn(Word word) => word.Width > OffsetBits;

    /// <summary>Where a word is no stamp.</summary>
    public static Diagram IsPlain(Word word) => IsIn(word) ? OriginOf(word).Is(Origin.None.Code) : word.Bdd.True;

    public static Word OffsetOf(Word word) => word.Truncate(OffsetBits);

    /// <summary>The word as a number, for a use that no stamp can have.</summary>
    public static Word RequirePlain(Word word, Diagram within) => (within - word.IsNull).Intersects(!IsPlain(word))
        ? throw new GaveUpException("it is used as an index")
        : OffsetOf(word);

    /// <summary>The origins that a word has, each with where it does.</summary>
    public static List<(Origin Origin, Diagram When)> OriginsOf(Word word) =>
        OriginOf(word).Cases(word.Bdd.True).ConvertAll(each => (Origin.Decode(each.Value), each.When));

    public static Word Of(BddManager bdd, Origin origin) => Join(Word.Of(bdd, origin.Code), Word.Of(bdd, 0));

    /// <summary>Gives its name to what has been decoded from a field or a choice, if that is a stamp.</summary>
    public static Word Named(Word decoded, Domain domain, int name) =>
        domain is StampDomain { IsAnonymous: false } ? Of(decoded.Bdd, new Origin(name, 0)).WithNull(decoded.IsNull) : decoded;

    public static Computed Apply(Cast cast, Word operand)
    {
        if (cast.To is { IsSigned: true, Bits: >= 32 } && cast.To.Bits >= cast.From.Bits)
            return new Computed(operand, operand.Bdd.False, operand.Bdd.False);
        var plain = WordOperators.Apply(cast, OffsetOf(operand));
        return plain with { Throws = plain.Throws & IsPlain(operand), GivesUp = !IsPlain(operand) - operand.IsNull };
    }

    public static Computed Apply(Compute operation, Word left, Word right)
    {
        var bdd = left.Bdd;
        var isPlain = IsPlain(left) & IsPlain(right);
        var isNull = left.IsNull | right.IsNull;
        var plain = WordOperators.Apply(operation, OffsetOf(left), OffsetOf(right));
        var value = operation.Operator switch
        {
            Operator.Add => Sum(left, right, subtracts: false),
            Operator.Subtract => Sum(left, right, subtracts: true),
            Operator.Remainder when right.Width <= WidestRemainder => AnyRemainder(left, right),
            Operator.And when right.Width <= WidestRemainder && right.IsNegative.IsEmpty =>
                Circuits.Bitwise(StampAtoms.Of(bdd).AnyNumber(right.Width), right, (any, mask) => any & mask),
            _ => Of(bdd, Origin.Unknown),
        };
        var throws = operation.Operator is Operator.Divide or Operator.Remainder ? right.Is(0) - isNull : bdd.False;
        value = Word.Choose(isPlain, plain.Value, value).WithNull(isNull);
        return new Computed(value, isPlain.Choose(plain.Throws, throws), plain.GivesUp & isPlain);
    }

    static Word Sum(Word left, Word right, bool subtracts)
    {
        var bdd = left.Bdd;
        var offset = subtracts ? Circuits.Subtract(OffsetOf(left), OffsetOf(right)) : Circuits.Add(OffsetOf(left), OffsetOf(right));
        if (offset.Width > WidestOffset)
            return Of(bdd, Origin.Unknown);
        var origin = Word.Of(bdd, 0);
        foreach (var (first, whereFirst) in OriginsOf(left))
        {
            foreach (var (second, whereSecond) in OriginsOf(right))
                origin = Word.Choose(whereFirst & whereSecond, Word.Of(bdd, first.Minus(subtracts ? second : second.Negated).Code), origin);
        }

        return Join(origin, offset);
    }

    /// <summary>It has the sign of the dividend, and is smaller than the divisor.</summary>
    static Word AnyRemainder(Word dividend, Word divisor)
    {
        var zero = Word.Of(dividend.Bdd, 0);
        var size = Circuits.Divide(StampAtoms.Of(dividend.Bdd).AnyNumber(divisor.Width), divisor).Remainder;
        return Word.Choose(Word.Compare(Relation.Less, dividend, zero), Circuits.Subtract(zero, size), size);
    }

    // A negative plain number has ones where a stamp has its origin.
    static Word OriginOf(Word word) => Word.Unsigned(
        word.Bdd, [.. Enumerable.Range(OffsetBits, Math.Max(word.Width - OffsetBits, 0)).Select(bit => word[bit] - word.IsNegative)]);

    static Word Join(Word origin, Word offset) => Word.Choose(
        origin.Is(Origin.None.Code), offset, Word.Unsigned(origin.Bdd, [.. offset.LowBits(OffsetBits), .. origin.LowBits(origin.Width)]));
}

/// <summary>The difference of two named integers. The name 0 stands for the number 0.</summary>
internal sealed record Origin(int Positive, int Negative)
{
    public static readonly Origin None = new(0, 0);

    /// <summary>Any number, and another one each time that it is looked at.</summary>
    public static readonly Origin Unknown = new(1, 0);

    public const int FirstChoice = 2;

    /// <summary>The name of a field is this plus its slot.</summary>
    public const int FirstSlot = 256;

    const int NameBits = 24;

    public long Code => ((long)Negative << NameBits) | (long)Positive;

    public Origin Negated => this == Unknown ? Unknown : new(Negative, Positive);

    public static Origin Decode(long code) => new((int)(code & ((1 << NameBits) - 1)), (int)(code >> NameBits));

    /// <summary>Unknown unless the result is a difference again.</summary>
    public Origin Minus(Origin other)
    {
        List<int> added = [Positive, other.Negative], subtracted = [Negative, other.Positive];
        added.RemoveAll(name => name == 0 || subtracted.Remove(name));
        subtracted.RemoveAll(name => name == 0);
        bool isKnown = this != Unknown && other != Unknown && added.Count <= 1 && subtracted.Count <= 1;
        return isKnown ? new(added.FirstOrDefault(), subtracted.FirstOrDefault()) : Unknown;
    }
}

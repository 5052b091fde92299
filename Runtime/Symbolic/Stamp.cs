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

    // Beyond these a result is taken to be unknown.
    const int WidestOffset = 48;
    const int WidestDivisor = 9;

    public static bool IsIn(Word word) => word.Width > OffsetBits;

    /// <summary>Where a word is no stamp.</summary>
    public static Diagram IsPlain(Word word) => IsIn(word) ? OriginOf(word).Is(Origin.None.Code) : word.Bdd.True;

    public static Word OffsetOf(Word word) => word.Truncate(OffsetBits);

    /// <summary>The word as a number, for a use that no stamp can have.</summary>
    public static Word RequirePlain(Word word, Diagram within) => (within - word.IsNull).Intersects(!IsPlain(word))
        ? throw new GaveUpException("an integer without a range is used as an index")
        : OffsetOf(word);

    /// <summary>The origins that a word has, each with where it does.</summary>
    public static List<(Origin Origin, Diagram When)> OriginsOf(Word word) =>
        OriginOf(word).Cases(word.Bdd.True).ConvertAll(each => (Origin.Decode(each.Value), each.When));

    /// <summary>The sum of an offset and some origins. Where none of them is, it is the offset.</summary>
    public static Word Of(IEnumerable<(Origin Origin, Diagram When)> origins, Word offset)
    {
        var bdd = offset.Bdd;
        var origin = origins.Aggregate(Word.Of(bdd, 0), (others, each) => Word.Choose(each.When, Word.Of(bdd, each.Origin.Code), others));
        var stamp = Word.Unsigned(bdd, [.. offset.LowBits(OffsetBits), .. origin.LowBits(origin.Width)]);
        return Word.Choose(origin.Is(Origin.None.Code), offset, stamp).WithNull(offset.IsNull);
    }

    /// <summary>Gives its name to what has been decoded from a field or a choice, if that is a stamp.</summary>
    public static Word Named(Word decoded, Domain domain, int name) =>
        domain is IntervalDomain or StampDomain { IsAnonymous: false } ? StampCodes.Named(decoded, domain, name) : decoded;

    public static Word Sum(Word left, Word right, bool subtracts)
    {
        var offset = subtracts ? Circuits.Subtract(OffsetOf(left), OffsetOf(right)) : Circuits.Add(OffsetOf(left), OffsetOf(right));
        if (!IsIn(left) && !IsIn(right))
            return offset;
        var origins = from first in OriginsOf(left)
                      from second in OriginsOf(right)
                      select (subtracts ? first.Origin.Minus(second.Origin) : first.Origin.Plus(second.Origin), first.When & second.When);
        return offset.Width > WidestOffset ? Unknown(left.Bdd) : Of(origins, offset);
    }

    /// <summary>What is left of a word, from 0 to just below a modulus. It is any of those where its origin does not tell.</summary>
    public static Word Residue(Word word, int modulus)
    {
        var (bdd, divisor) = (word.Bdd, Word.Of(word.Bdd, modulus));
        var residue = Word.Of(bdd, 0);
        foreach (var (origin, when) in modulus > 1 ? OriginsOf(word) : [])
        {
            var known = origin.Modulus % modulus == 0 ? Word.Of(bdd, origin.Residue) : StampAtoms.Of(bdd).AnyNumber(divisor.Width);
            var signed = Circuits.Divide(Circuits.Add(known, OffsetOf(word).Map(bit => bit & when)), divisor).Remainder;
            residue = Word.Choose(when, Word.Choose(signed.IsNegative, Circuits.Add(signed, divisor), signed), residue);
        }

        return residue;
    }

    /// <summary>A cast to <c>int</c> or <c>long</c> that lost the value would be an overflow.</summary>
    public static Computed Apply(Cast cast, Word operand)
    {
        var isStamp = !IsPlain(operand) - operand.IsNull;
        var plain = WordOperators.Apply(cast, OffsetOf(operand));
        if (cast.To is { IsSigned: true, Bits: >= 32 })
            return plain with { Value = Word.Choose(isStamp, operand, plain.Value), Throws = plain.Throws - isStamp };
        if (cast.IsChecked || cast.To.Bits >= WidestDivisor)
            return plain with { Throws = plain.Throws - isStamp, GivesUp = isStamp };
        var any = WordOperators.Apply(cast, StampAtoms.Of(operand.Bdd).AnyNumber(cast.To.Bits));
        return plain with { Value = Word.Choose(isStamp, any.Value, plain.Value) };
    }

    public static Computed Apply(Compute operation, Word left, Word right)
    {
        var bdd = left.Bdd;
        var isPlain = IsPlain(left) & IsPlain(right);
        var isNull = left.IsNull | right.IsNull;
        var plain = WordOperators.Apply(operation, OffsetOf(left), OffsetOf(right));
        int? constant = right.Width <= WidestDivisor && right.Cases(bdd.True) is [{ Value: > 0 } only] ? (int)only.Value : null;
        var value = (operation.Operator, constant) switch
        {
            (Operator.Add, _) => Sum(left, right, subtracts: false),
            (Operator.Subtract, _) => Sum(left, right, subtracts: true),
            (Operator.Remainder, { } divisor) => Remainder(left, divisor),
            (Operator.And, not null) => Circuits.Bitwise(Residue(left, 1 << (right.Width - 1)), right, (one, other) => one & other),
            _ => Unknown(bdd),
        };
        var throws = operation.Operator is Operator.Divide or Operator.Remainder ? right.Is(0) - isNull : bdd.False;
        value = Word.Choose(isPlain, plain.Value, value).WithNull(isNull);
        return new Computed(value, isPlain.Choose(plain.Throws, throws), plain.GivesUp & isPlain);
    }

    static Word Unknown(BddManager bdd) => Of([(Origin.Unknown, bdd.True)], Word.Of(bdd, 0));

    /// <summary>In C# it has the sign of the dividend.</summary>
    static Word Remainder(Word dividend, int divisor)
    {
        var (residue, zero) = (Residue(dividend, divisor), Word.Of(dividend.Bdd, 0));
        var size = Word.Choose(Word.Compare(Relation.Equal, dividend, zero), zero, residue);
        var isNegative = Word.Compare(Relation.Less, dividend, zero) - size.Is(0);
        return Word.Choose(isNegative, Circuits.Subtract(size, Word.Of(dividend.Bdd, divisor)), size);
    }

    // A negative plain number has ones where a stamp has its origin.
    static Word OriginOf(Word word) => Word.Unsigned(
        word.Bdd, [.. Enumerable.Range(OffsetBits, Math.Max(word.Width - OffsetBits, 0)).Select(bit => word[bit] - word.IsNegative)]);
}

using PiisDsl.Bdd;
using PiisDsl.Language.Models;

namespace PiisDsl.Symbolic;

/// <summary>The bits of a code, the least significant first, and where the value has one at all.</summary>
internal sealed record Encoded(Diagram[] Bits, Diagram IsInRange);

/// <summary>Between the values of a domain and its codes, on diagrams. References are a matter for the <see cref="GroupLayout"/>.</summary>
internal static class Codes
{
    public static Diagram IsValid(BddManager bdd, Domain domain, Diagram[] code) =>
        !LastCode(bdd, domain).IsBelow(Word.Unsigned(bdd, code));

    public static Word Decode(BddManager bdd, Domain domain, Diagram[] bits)
    {
        var code = Word.Unsigned(bdd, bits);
        if (!domain.IsNullable)
            return DecodeRank(domain, code);
        var rank = Circuits.Subtract(code, Word.Of(bdd, 1)).ZeroExtend(bits.Length);
        return DecodeRank(domain with { IsNullable = false }, rank).WithNull(code.Is(0));
    }

    public static Encoded Encode(Domain domain, Word value)
    {
        var bdd = value.Bdd;
        var (rank, isInRange) = EncodeRank(domain with { IsNullable = false }, value.WithNull(bdd.False));
        if (!domain.IsNullable)
            return new Encoded(rank.LowBits(domain.Bits), isInRange - value.IsNull);
        var code = Word.Choose(value.IsNull, Word.Of(bdd, 0), Circuits.Add(rank, Word.Of(bdd, 1)));
        return new Encoded(code.LowBits(domain.Bits), isInRange | value.IsNull);
    }

    static Word LastCode(BddManager bdd, Domain domain) => Word.Of(bdd, unchecked((long)domain.LastCode)).ZeroExtend(64);

    /// <summary>The values are those from the first on, without gaps.</summary>
    static bool IsInterval(Domain domain) => domain switch
    {
        BooleanDomain or IntegerDomain => true,
        EnumDomain { IsFlags: true } => false,
        EnumDomain or WindowDomain => ValueOf(domain, domain.LastCode) - ValueOf(domain, 0) == (long)domain.LastCode,
        _ => throw new ArgumentOutOfRangeException(nameof(domain)),
    };

    static long ValueOf(Domain domain, ulong rank) => domain.Decode(rank).GetValueOrDefault();

    static Word DecodeRank(Domain domain, Word rank)
    {
        var bdd = rank.Bdd;
        if (domain is StampDomain stamps)
            return StampCodes.Decode(stamps, rank);
        if (domain is IntervalDomain intervals)
            return StampCodes.Decode(intervals, rank);
        if (IsInterval(domain))
            return (ValueOf(domain, 0) == 0 ? rank : Circuits.Add(rank, Word.Of(bdd, ValueOf(domain, 0)))).Truncate(64);

        var value = Word.Of(bdd, 0);
        if (domain is EnumDomain { IsFlags: true })
        {
            for (int bit = 0; bit < domain.Bits; bit++)
                value = Word.Choose(rank[bit], Circuits.Bitwise(value, Word.Of(bdd, ValueOf(domain, 1UL << bit)), (a, b) => a | b), value);
            return value;
        }

        for (ulong code = 0; code <= domain.LastCode; code++)
            value = Word.Choose(rank.Is((long)code), Word.Of(bdd, ValueOf(domain, code)), value);
        return value;
    }

    static (Word Rank, Diagram IsInRange) EncodeRank(Domain domain, Word value)
    {
        var bdd = value.Bdd;
        if (domain is StampDomain stamps)
            return (Stamp.Residue(value, stamps.Modulus), bdd.True);
        if (domain is IntervalDomain intervals)
            return (StampCodes.RankOf(intervals, value), bdd.True);
        var (rank, isInRange) = RankOf(domain, Stamp.OffsetOf(value));
        return domain is WindowDomain { IsOpen: true }
            ? (Word.Choose(isInRange, rank, LastCode(bdd, domain)), bdd.True)
            : (rank, isInRange & Stamp.IsPlain(value));
    }

    static (Word Rank, Diagram IsInRange) RankOf(Domain domain, Word value)
    {
        var bdd = value.Bdd;
        if (IsInterval(domain))
        {
            long least = ValueOf(domain, 0);
            var distance = (least == 0 ? value : Circuits.Subtract(value, Word.Of(bdd, least))).ZeroExtend(64);
            return (distance, !LastCode(bdd, domain).IsBelow(distance));
        }

        if (domain is EnumDomain { IsFlags: true })
        {
            var flags = new Diagram[domain.Bits];
            for (int bit = 0; bit < flags.Length; bit++)
                flags[bit] = value[(int)long.TrailingZeroCount(ValueOf(domain, 1UL << bit))];
            var undeclared = Circuits.Bitwise(value, Word.Of(bdd, ValueOf(domain, domain.LastCode)), (a, b) => a - b);
            return (Word.Unsigned(bdd, flags), undeclared.Is(0));
        }

        var rank = Word.Of(bdd, 0);
        var isMember = bdd.False;
        for (ulong code = 0; code <= domain.LastCode; code++)
        {
            var matches = value.Is(ValueOf(domain, code));
            rank = Word.Choose(matches, Word.Of(bdd, (long)code), rank);
            isMember |= matches;
        }

        return (rank, isMember);
    }
}

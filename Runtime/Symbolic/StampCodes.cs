using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Symbolic;

/// <summary>Between words and the codes of a domain in which one code stands for endlessly many values.</summary>
internal static class StampCodes
{
    /// <summary>The value of a code, as far as that tells. It has no name yet.</summary>
    public static Word Decode(StampDomain domain, Word rank) => Stamp.Of(
        from residue in Enumerable.Range(0, domain.Modulus)
        select (Origin.Unknown with { Residue = residue, Modulus = domain.Modulus }, rank.Is(residue)),
        Word.Of(rank.Bdd, 0));

    /// <inheritdoc cref="Decode(StampDomain, Word)"/>
    public static Word Decode(IntervalDomain domain, Word rank)
    {
        StampAtoms.MakeOracles(rank.Bdd);
        var nearest = Circuits.Add(rank, Word.Of(rank.Bdd, domain.Least - 1));
        return Stamp.Of([(Origin.Unknown, nearest.Is(domain.Least - 1) | nearest.Is(domain.Greatest + 1))], nearest);
    }

    /// <inheritdoc cref="Stamp.Named"/>
    public static Word Named(Word decoded, Domain domain, int name)
    {
        var offset = Stamp.OffsetOf(decoded);
        var number = offset.WithNull(decoded.Bdd.False);

        // With intervals, the name is that of the distance from the nearest value that has the same code.
        var origins = domain is IntervalDomain(var least, var greatest)
            ? [(new Origin(0, name), number.Is(least - 1)), (new Origin(name, 0), number.Is(greatest + 1))]
            : from each in Stamp.OriginsOf(decoded) where each.Origin.IsUnknown select (each.Origin with { Positive = name }, each.When);
        return Stamp.Of(origins, offset);
    }

    public static Word RankOf(IntervalDomain domain, Word value)
    {
        var rank = Word.Of(value.Bdd, 0);
        for (long least = domain.Least; least <= domain.Greatest + 1; least++)
        {
            var isAtLeast = Word.Compare(Relation.GreaterOrEqual, value, Word.Of(value.Bdd, least));
            rank = Word.Choose(isAtLeast, Word.Of(value.Bdd, least - domain.Least + 1), rank);
        }

        return rank;
    }
}

namespace PiisDsl.Symbolic;

/// <summary>The difference of two named integers, with what is known of its remainder. The name 0 stands for the number 0.</summary>
/// <param name="Modulus">1 if nothing is known, and 0 for the number 0.</param>
internal sealed record Origin(int Positive, int Negative, int Residue = 0, int Modulus = 1)
{
    public const int FirstChoice = 2;

    /// <summary>The name of a field is this plus its slot.</summary>
    public const int FirstSlot = 256;

    public const int LargestModulus = 15;

    public static readonly Origin None = new(0, 0, Modulus: 0);

    /// <summary>Any number, and another one each time that it is looked at.</summary>
    public static readonly Origin Unknown = new(1, 0);

    const long Names = 1 << 24;
    const long Residues = LargestModulus + 1;

    public bool IsUnknown => Positive == Unknown.Positive;

    public long Code => (((((Negative * Names) + Positive) * Residues) + Modulus) * Residues) + Residue;

    public static Origin Decode(long code)
    {
        long names = code / (Residues * Residues);
        return new((int)(names % Names), (int)(names / Names), (int)(code % Residues), (int)(code / Residues % Residues));
    }

    public Origin Plus(Origin other) => Minus(None.Minus(other));

    /// <summary>Unknown, but for its remainder, unless the result is a difference again.</summary>
    public Origin Minus(Origin other)
    {
        List<int> added = [Positive, other.Negative], subtracted = [Negative, other.Positive];
        added.RemoveAll(name => name == 0 || subtracted.Remove(name));
        subtracted.RemoveAll(name => name == 0);
        bool isKnown = !IsUnknown && !other.IsUnknown && added.Count <= 1 && subtracted.Count <= 1;
        if (isKnown && added.Count + subtracted.Count == 0)
            return None;
        int modulus = (int)System.Numerics.BigInteger.GreatestCommonDivisor(Modulus, other.Modulus);
        var names = isKnown ? new(added.FirstOrDefault(), subtracted.FirstOrDefault()) : Unknown;
        return names with { Modulus = modulus, Residue = (((Residue - other.Residue) % modulus) + modulus) % modulus };
    }
}

using PiisDsl.Bdd;

namespace PiisDsl.Symbolic;

/// <summary>Fresh variables for what only agents outside a view can decide. Quantifying them away tries every answer.</summary>
internal sealed class Oracles(BddManager bdd, int firstLevel)
{
    /// <summary>Counts stay below 2 to this power, which leaves an <c>int</c> room for sums and small multiples of them.</summary>
    public const int CountBits = 28;

    // The bits of several counts are interleaved, so that comparing them is linear. Single bits come after all counts.
    const int CountsPerBlock = 64;
    const int FirstFlag = 1 << 28;

    readonly List<int> levels = [];
    int counts;
    int flags;

    public Diagram Cube => (levels.Count == 0 ? bdd.True : bdd.Cube([.. levels.Order()])) & StampAtoms.OraclesOf(bdd);

    public Diagram NewFlag() => Use(FirstFlag + (2 * flags++));

    public Diagram[] NewFlags(int count) => [.. Enumerable.Range(0, count).Select(_ => NewFlag())];

    public Word NewCount()
    {
        var (block, lane) = Math.DivRem(counts++, CountsPerBlock);
        var bits = new Diagram[CountBits];
        for (int bit = 0; bit < CountBits; bit++)
        {
            int row = (block * CountBits) + (CountBits - 1 - bit);
            bits[bit] = Use(firstLevel + (2 * ((row * CountsPerBlock) + lane)));
        }

        return Word.Unsigned(bdd, bits);
    }

    Diagram Use(int level)
    {
        levels.Add(level);
        return bdd.Variable(level);
    }
}

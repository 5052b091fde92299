using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Systems;

/// <summary>
/// The bits that stand for each local state in a BDD. Giving each field bits of its own keeps the structure of the user's code, which
/// keeps relations small. Numbering the states densely needs fewer levels, which wins where few combinations of the fields occur.
/// </summary>
internal sealed class StateCodes
{
    const int MostBits = 31;
    const int SmallTable = 1024;

    readonly uint[] codes;
    Dictionary<int, int>? statesByCode;

    public StateCodes(StateLayout layout, ulong[] states)
    {
        int denseBits = Domain.BitLength((ulong)states.Length - 1);
        int affordableBits = Math.Min(MostBits, states.Length <= SmallTable ? denseBits + 2 : 2 * denseBits);
        codes = new uint[states.Length];
        var values = new ulong[states.Length];
        for (int field = 0; field < layout.Fields.Count && Bits <= affordableBits; field++)
        {
            for (int state = 0; state < states.Length; state++)
                values[state] = layout.Code(states[state], field);
            AppendRanks(values);
        }

        if (Bits > affordableBits)
        {
            (codes, Bits) = (new uint[states.Length], 0);
            AppendRanks(states);
        }
    }

    public int Bits { get; private set; }

    public uint this[int state] => codes[state];

    public int StateOf(uint code) => (statesByCode ??= Invert())[(int)code];

    /// <summary>Extends each state's code by the rank of its value among those that occur.</summary>
    void AppendRanks(ulong[] values)
    {
        uint[] ranks = Ranks.Of(values, out int distinct);
        int bits = Domain.BitLength((ulong)distinct - 1);
        for (int state = 0; state < codes.Length; state++)
            codes[state] = (codes[state] << bits) | ranks[state];
        Bits += bits;
    }

    Dictionary<int, int> Invert()
    {
        var states = new Dictionary<int, int>(codes.Length);
        for (int state = 0; state < codes.Length; state++)
            states.Add((int)codes[state], state);
        return states;
    }
}

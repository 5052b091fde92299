using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>One bit for each node, set for those that some root leads to.</summary>
internal sealed unsafe class NodeMarks
{
    readonly ulong[] bits;
    uint[] pending = new uint[256];

    public NodeMarks(uint extent)
    {
        bits = new ulong[(extent / 64) + 1];
        bits[0] = 1;
    }

    public int Count => bits.Sum(word => (int)ulong.PopCount(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(uint edge) => ((bits[edge >> 7] >> (int)(edge >> 1)) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MarkFrom(uint root, in NodeStore store)
    {
        pending[0] = root;
        for (int count = 1; count > 0;)
        {
            for (uint edge = pending[--count]; !Has(edge); edge = store[edge]->High)
            {
                bits[edge >> 7] |= 1UL << (int)(edge >> 1);
                if (count == pending.Length)
                    Array.Resize(ref pending, 2 * count);
                pending[count++] = store[edge]->Low;
            }
        }
    }
}

using System.Runtime.CompilerServices;
using PiisDsl.Bdd;

namespace PiisDsl.Lemmas;

/// <summary>A condition on a sample, with a bit for each sample that says whether it is met.</summary>
internal sealed class SampleColumn(Circuit condition)
{
    ulong[] bits = [];
    int length;

    /// <summary>The words of some rounds. It evaluates those that it has not seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Slice(List<ulong[]> rounds, int first, int count)
    {
        if (first + count > length)
            Extend(rounds, first + count);
        return bits.AsSpan(first, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void Extend(List<ulong[]> rounds, int end)
    {
        if (bits.Length < end)
            Array.Resize(ref bits, 2 * rounds.Count);
        ulong[] values = new ulong[condition.Nodes.Length];
        for (; length < end; length++)
        {
            condition.Evaluate(rounds[length], values);
            bits[length] = condition.Output(0, values);
        }
    }
}

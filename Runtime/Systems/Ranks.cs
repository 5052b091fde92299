namespace PiisDsl.Systems;

internal static class Ranks
{
    const int SmallValues = 1 << 12;

    /// <summary>For each value, the number of distinct values below it.</summary>
    public static uint[] Of(ulong[] values, out int distinct)
    {
        ulong largest = 0;
        foreach (ulong value in values)
            largest = Math.Max(largest, value);
        bool areDense = largest < SmallValues + (2UL * (ulong)values.Length);
        return areDense ? ByCounting(values, (int)largest, out distinct) : BySorting(values, out distinct);
    }

    static uint[] ByCounting(ulong[] values, int largest, out int distinct)
    {
        uint[] rankOf = new uint[largest + 1], ranks = new uint[values.Length];
        foreach (ulong value in values)
            rankOf[value] = 1;
        distinct = 0;
        for (int value = 0; value <= largest; value++)
            rankOf[value] = rankOf[value] == 0 ? 0 : (uint)distinct++;
        for (int index = 0; index < values.Length; index++)
            ranks[index] = rankOf[values[index]];
        return ranks;
    }

    static uint[] BySorting(ulong[] values, out int distinct)
    {
        ulong[] sorted = [.. values.Distinct().Order()];
        distinct = sorted.Length;
        return Array.ConvertAll(values, value => (uint)Array.BinarySearch(sorted, value));
    }
}

namespace PiisDsl.Proofs;

/// <summary>A system's size is its number of agents of each template.</summary>
internal static class Sizes
{
    public static int Total(int[] agents)
    {
        int total = 0;
        foreach (int count in agents)
            total += count;
        return total;
    }

    /// <summary>Every way to share a total among the templates that gives none of them less than the least.</summary>
    public static IEnumerable<int[]> Splits(int[] least, int total) =>
        least.Length == 1 ? new[] { new[] { total } } : Splits(least, spare: total - Total(least), template: 0);

    public static int[] WithOneMore(int[] agents, int template)
    {
        int[] more = [.. agents];
        more[template]++;
        return more;
    }

    static IEnumerable<int[]> Splits(int[] agents, int spare, int template)
    {
        bool isLast = template == agents.Length - 1;
        for (int share = spare; share >= (isLast ? spare : 0); share--)
        {
            int[] split = [.. agents];
            split[template] += share;
            foreach (int[] whole in isLast ? [split] : Splits(split, spare - share, template + 1))
                yield return whole;
        }
    }
}

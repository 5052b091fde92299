using System.Numerics;

namespace PiisDsl.Bdd;

/// <summary>Counts exactly, level by level, and drops each level when done: the numbers can be thousands of bits long.</summary>
internal static class Counting
{
    /// <summary>The number of assignments to these ascending levels that satisfy a function, which must mention no others.</summary>
    public static BigInteger Count(this BddManager bdd, Diagram function, ReadOnlySpan<int> levels)
    {
        int[] rankOfLevel = new int[levels.IsEmpty ? 0 : levels[^1] + 1];
        for (int rank = 0; rank < levels.Length; rank++)
            rankOfLevel[levels[rank]] = rank;

        var byRank = new Arrival?[levels.Length + 1];
        var byEdge = new Dictionary<int, Arrival>();
        Arrive(function.Root, BigInteger.One, 0);
        for (int rank = 0; rank < levels.Length; rank++)
        {
            for (var arrival = byRank[rank]; arrival is not null; arrival = arrival.NextOfRank)
            {
                bdd.CountStep();
                byEdge.Remove((int)arrival.Edge);
                bdd.Split(arrival.Edge, levels[rank], out uint low, out uint high);
                Arrive(low, arrival.Paths, rank + 1);
                Arrive(high, arrival.Paths, rank + 1);
            }

            byRank[rank] = null;
        }

        return byRank[^1]?.Paths ?? BigInteger.Zero;

        void Arrive(uint edge, BigInteger paths, int firstSkippedRank)
        {
            if (edge == Edge.False)
                return;
            int rank = edge == Edge.True ? byRank.Length - 1 : rankOfLevel[bdd.LevelOf(edge)];
            paths <<= rank - firstSkippedRank;
            if (byEdge.TryGetValue((int)edge, out var arrival))
                arrival.Paths += paths;
            else
                byEdge[(int)edge] = byRank[rank] = new Arrival(edge, byRank[rank]) { Paths = paths };
        }
    }

    /// <summary>How many assignments to the levels above an edge lead to it.</summary>
    sealed class Arrival(uint edge, Arrival? nextOfRank)
    {
        public readonly uint Edge = edge;
        public readonly Arrival? NextOfRank = nextOfRank;
        public BigInteger Paths;
    }
}

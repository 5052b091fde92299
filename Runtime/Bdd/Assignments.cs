using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>Says that the variable at <paramref name="Level"/> is one bit of one word of a row.</summary>
internal readonly record struct Column(int Level, int Word, uint Mask);

/// <summary>Converts between diagrams and explicit assignments. An assignment is an array of values, indexed by level.</summary>
internal static unsafe class Assignments
{
    /// <summary>The conjunction of the variables at these ascending levels, each with its assigned value or else positive.</summary>
    public static Diagram Cube(this BddManager bdd, ReadOnlySpan<int> levels, bool[]? assignment = null)
    {
        uint cube = Edge.True;
        for (int index = levels.Length - 1; index >= 0; index--)
        {
            int level = levels[index];
            bool isPositive = assignment is null || assignment[level];
            cube = isPositive ? bdd.Store.Make(level, Edge.False, cube) : bdd.Store.Make(level, cube, Edge.False);
        }

        return bdd.Finish(cube);
    }

    /// <summary>The set of the given rows, each <paramref name="width"/> words long. It reorders them. Columns ascend by level.</summary>
    public static Diagram FromRows(this BddManager bdd, Span<uint> rows, int width, ReadOnlySpan<Column> columns) =>
        bdd.Finish(bdd.Partition(rows, width, columns));

    public static bool Evaluate(this BddManager bdd, Diagram function, bool[] assignment) =>
        bdd.Descend(function, assignment, Node.ConstantLevel).IsEverything;

    /// <summary>A member of a set, as an assignment of so many levels. Where it can choose, it prefers a value.</summary>
    public static bool[] Pick(this BddManager bdd, Diagram set, int levels, bool preferred = false)
    {
        if (set.IsEmpty)
            throw new InvalidOperationException("An empty set has no member to pick.");
        bool[] assignment = new bool[levels];
        for (uint edge = set.Root; edge != Edge.True;)
        {
            int level = bdd.LevelOf(edge);
            bdd.Split(edge, level, out uint low, out uint high);
            assignment[level] = low == Edge.False || (preferred && high != Edge.False);
            edge = assignment[level] ? high : low;
        }

        return assignment;
    }

    /// <summary>Some member of a set that is not empty, as an assignment of so many levels.</summary>
    public static bool[] PickAtRandom(this BddManager bdd, Diagram set, int levels, Random random)
    {
        bool[] assignment = new bool[levels];
        uint edge = set.Root;
        for (int level = 0; level < levels; level++)
        {
            bdd.Split(edge, level, out uint low, out uint high);
            assignment[level] = low == Edge.False || (high != Edge.False && random.Next(2) == 0);
            edge = assignment[level] ? high : low;
        }

        return assignment;
    }

    /// <summary>The level of the first variable on which a function depends.</summary>
    public static int TopLevel(this BddManager bdd, Diagram function) => bdd.LevelOf(function.Root);

    /// <summary>What is left of a function once the variables above a level have their values. It lives as long as the function.</summary>
    public static Diagram Descend(this BddManager bdd, Diagram function, bool[] assignment, int end)
    {
        uint edge = function.Root;
        while (bdd.LevelOf(edge) < end)
            edge = (assignment[bdd.LevelOf(edge)] ? bdd.Store[edge]->High : bdd.Store[edge]->Low) ^ (edge & 1);
        return new Diagram(bdd, edge);
    }

    /// <summary>Shows each member of a set that mentions only these ascending levels. The assignment is reused between calls.</summary>
    public static void ForEach(this BddManager bdd, Diagram set, int[] levels, Action<bool[]> visit)
    {
        bool[] assignment = new bool[levels.Length == 0 ? 0 : levels[^1] + 1];
        Descend(set.Root, 0);

        void Descend(uint edge, int depth)
        {
            if (edge == Edge.False)
                return;
            bdd.CountStep();
            if (depth == levels.Length)
            {
                visit(assignment);
                return;
            }

            bdd.Split(edge, levels[depth], out uint low, out uint high);
            assignment[levels[depth]] = false;
            Descend(low, depth + 1);
            assignment[levels[depth]] = true;
            Descend(high, depth + 1);
        }
    }

    /// <summary>For each level above <paramref name="end"/>, whether a function depends on it.</summary>
    public static bool[] Support(this BddManager bdd, Diagram function, int end)
    {
        bool[] isMentioned = new bool[end];
        var seen = new HashSet<int>();
        Descend(function.Root);
        return isMentioned;

        void Descend(uint edge)
        {
            if (bdd.LevelOf(edge) >= end || !seen.Add((int)(edge >> 1)))
                return;
            bdd.CountStep();
            isMentioned[bdd.LevelOf(edge)] = true;
            Descend(bdd.Store[edge]->Low);
            Descend(bdd.Store[edge]->High);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static uint Partition(this BddManager bdd, Span<uint> rows, int width, ReadOnlySpan<Column> columns)
    {
        if (rows.IsEmpty || columns.IsEmpty)
            return rows.IsEmpty ? Edge.False : Edge.True;
        bdd.CountStep();

        var (level, word, mask) = columns[0];
        int ones = rows.Length;
        for (int zeros = 0; zeros < ones;)
        {
            if ((rows[zeros + word] & mask) == 0)
            {
                zeros += width;
                continue;
            }

            ones -= width;
            if ((rows[ones + word] & mask) == 0)
            {
                for (int offset = 0; offset < width; offset++)
                    (rows[zeros + offset], rows[ones + offset]) = (rows[ones + offset], rows[zeros + offset]);
            }
        }

        return bdd.Store.Make(level, bdd.Partition(rows[..ones], width, columns[1..]), bdd.Partition(rows[ones..], width, columns[1..]));
    }
}

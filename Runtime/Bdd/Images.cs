using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

internal enum Direction
{
    Forward,
    Backward,
}

/// <summary>
/// The levels that a relation may change. An even level holds a state bit, and the odd level below it that bit's next value.
/// Outside its window a relation changes nothing, and any even level that it mentions there is a condition.
/// </summary>
internal sealed record Window(int First, int End, uint Id)
{
    /// <summary>For each pair of levels from the first, whether the relation leaves it alone, as it does those outside.</summary>
    public bool[]? IsKept { get; init; }
}

/// <summary>One step of a relation: conjunction, quantification and renaming fused into one pass.</summary>
internal static class Images
{
    public static Window DefineWindow(this BddManager bdd, int first, int end) => new(first, end, bdd.NewOperand());

    /// <summary>A window in which only the bits at these ascending levels change.</summary>
    public static Window DefineWindow(this BddManager bdd, ReadOnlySpan<int> changing)
    {
        if (changing.IsEmpty)
            return bdd.DefineWindow(0, 0);
        var window = bdd.DefineWindow(changing[0], changing[^1] + 2);
        bool[] isKept = new bool[(window.End - window.First) / 2];
        Array.Fill(isKept, true);
        foreach (int level in changing)
            isKept[(level - window.First) / 2] = false;
        return window with { IsKept = isKept };
    }

    /// <summary>The successors or predecessors of a set, which must not mention odd levels.</summary>
    public static Diagram Image(this BddManager bdd, Diagram set, Diagram relation, Window window, Direction direction) =>
        bdd.Finish(bdd.Image(set.Root, relation.Root, new ImageTask(window, direction)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Image(this BddManager bdd, uint set, uint relation, in ImageTask task) =>
        set == Edge.False || relation == Edge.False ? Edge.False : bdd.ImageOfNodes(set, relation, task);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static uint ImageOfNodes(this BddManager bdd, uint set, uint relation, in ImageTask task)
    {
        int level = Math.Min(bdd.LevelOf(set), bdd.LevelOf(relation)) & ~1;
        if (level >= task.End)
            return bdd.And(set, relation);
        if (bdd.Cache.TryGet(set, relation, task.Key, out uint known))
            return known;
        bdd.CountStep();

        bdd.Split(set, level, out uint setLow, out uint setHigh);
        bdd.Split(relation, level, out uint fromLow, out uint fromHigh);
        uint staysLow = fromLow, rises = Edge.False, falls = Edge.False, staysHigh = fromHigh;
        if (level >= task.First && (task.IsKept is null || !task.IsKept[(level - task.First) >> 1]))
        {
            bdd.Split(fromLow, level + 1, out staysLow, out rises);
            bdd.Split(fromHigh, level + 1, out falls, out staysHigh);
            if (task.IsBackward)
                (rises, falls) = (falls, rises);
        }

        uint low = bdd.Or(bdd.Image(setLow, staysLow, task), bdd.Image(setHigh, falls, task));
        uint high = bdd.Or(bdd.Image(setLow, rises, task), bdd.Image(setHigh, staysHigh, task));
        return bdd.Cache.Put(set, relation, task.Key, low == setLow && high == setHigh ? set : bdd.Store.Make(level, low, high));
    }

    public readonly struct ImageTask(Window window, Direction direction)
    {
        public readonly int First = window.First;
        public readonly int End = window.End;
        public readonly bool[]? IsKept = window.IsKept;
        public readonly bool IsBackward = direction == Direction.Backward;
        public readonly uint Key = OperationCache.Key(direction == Direction.Backward ? Operation.PreImage : Operation.Image, window.Id);
    }
}

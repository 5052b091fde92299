using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>Relations on disjoint windows, listed from the top down. Each mentions nothing outside its own window.</summary>
/// <param name="BlockAt">For each level down to the last at which something moves, the index of its window.</param>
internal sealed record LocalMoves(Window[] Windows, Diagram[] Relations, int[] BlockAt, uint ForwardId, uint BackwardId)
{
    public const int NoBlock = -1;
}

/// <summary>
/// Closure under local moves, from the bottom up. Each node is closed once, however many steps that takes, where
/// breadth-first search would rebuild the whole diagram for every step.
/// </summary>
internal static class Saturation
{
    public static LocalMoves DefineLocalMoves(this BddManager bdd, Window[] windows, Diagram[] relations)
    {
        int last = relations.Length - 1;
        while (last >= 0 && relations[last].IsEmpty)
            last--;
        int[] blockAt = new int[last < 0 ? 0 : windows[last].End];
        Array.Fill(blockAt, LocalMoves.NoBlock);
        for (int block = 0; block <= last; block++)
            blockAt.AsSpan(windows[block].First..windows[block].End).Fill(block);
        return new(windows, relations, blockAt, bdd.NewOperand(), bdd.NewOperand());
    }

    /// <summary>Everything that local moves lead to from a set, or from which they lead to it, staying within a superset.</summary>
    public static Diagram Saturate(this BddManager bdd, Diagram set, Diagram within, LocalMoves moves, Direction direction) =>
        bdd.Finish(bdd.Saturate(set.Root, within.Root, LocalMoves.NoBlock, moves, direction));

    /// <summary>Closes a set under the blocks below the entered one. It may collect, so its operands must be protected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static uint Saturate(this BddManager bdd, uint set, uint within, int enteredBlock, LocalMoves moves, Direction direction)
    {
        int level = Math.Min(bdd.LevelOf(set), bdd.LevelOf(within));
        if (set == Edge.False || set == within || level >= moves.BlockAt.Length)
            return set;

        int block = moves.BlockAt[level];
        uint id = direction == Direction.Forward ? moves.ForwardId : moves.BackwardId;
        uint key = OperationCache.Key(block > enteredBlock ? Operation.SaturateBlock : Operation.SaturateBelow, id);
        if (bdd.Cache.TryGet(set, within, key, out uint result))
            return result;
        bdd.CountStep();

        int start = bdd.RootCount;
        if (block > enteredBlock)
        {
            result = bdd.SaturateBlock(set, within, block, moves, direction);
            bdd.Cache.Put(result, within, key, result);
        }
        else
        {
            bdd.Split(set, level, out uint setLow, out uint setHigh);
            bdd.Split(within, level, out uint withinLow, out uint withinHigh);
            uint low = bdd.Protect(bdd.Saturate(setLow, withinLow, enteredBlock, moves, direction));
            uint high = bdd.Saturate(setHigh, withinHigh, enteredBlock, moves, direction);
            result = low == setLow && high == setHigh ? set : bdd.Store.Make(level, low, high);
        }

        bdd.RootCount = start;
        return bdd.Cache.Put(set, within, key, result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    static uint SaturateBlock(this BddManager bdd, uint set, uint within, int block, LocalMoves moves, Direction direction)
    {
        var task = new Images.ImageTask(moves.Windows[block], direction);
        uint closed = bdd.Saturate(set, within, block, moves, direction);
        int start = bdd.RootCount;
        for (uint frontier = closed; frontier != Edge.False;)
        {
            bdd.RootCount = start;
            bdd.Protect(closed);
            uint reached = bdd.Protect(bdd.Image(frontier, moves.Relations[block].Root, task));
            bdd.CollectIfDue();

            // A move only reassigns closed children, unless the constraint differs between its source and its target.
            if (within != Edge.True)
                reached = bdd.Saturate(bdd.Protect(bdd.Difference(reached, Edge.Not(within))), within, block, moves, direction);
            frontier = bdd.Difference(reached, closed);
            closed = Edge.Not(bdd.Difference(Edge.Not(closed), reached));
        }

        return closed;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    static uint Difference(this BddManager bdd, uint left, uint right) => bdd.And(left, Edge.Not(right));
}

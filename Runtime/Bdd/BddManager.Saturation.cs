using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>Relations on disjoint windows, listed from the top down. Each mentions nothing outside its own window.</summary>
internal sealed class LocalMoves
{
    public const int NoBlock = -1;

    readonly int[] blockAtLevel;

    public LocalMoves(Window[] windows, Diagram[] relations, uint forwardId, uint backwardId)
    {
        (Windows, Relations, ForwardId, BackwardId) = (windows, relations, forwardId, backwardId);
        for (int block = 0; block < windows.Length; block++)
            End = relations[block].IsEmpty ? End : windows[block].End;
        blockAtLevel = new int[End];
        for (int level = 0, block = 0; level < End; level++)
        {
            while (level >= windows[block].End)
                block++;
            blockAtLevel[level] = level >= windows[block].First ? block : NoBlock;
        }
    }

    public Window[] Windows { get; }

    public Diagram[] Relations { get; }

    public uint ForwardId { get; }

    public uint BackwardId { get; }

    /// <summary>Nothing moves from this level down.</summary>
    public int End { get; }

    public int BlockAt(int level) => blockAtLevel[level];
}

// Closure under local moves, from the bottom up. Each node is closed once, however many steps that takes, where
// breadth-first search would rebuild the whole diagram for every step.
internal sealed partial class BddManager
{
    public LocalMoves DefineLocalMoves(Window[] windows, Diagram[] relations) => new(windows, relations, NewOperand(), NewOperand());

    /// <summary>Everything that local moves lead to from a set, or from which they lead to it, staying within a superset.</summary>
    public Diagram Saturate(Diagram set, Diagram within, LocalMoves moves, Direction direction) =>
        Finish(Saturate(set.Root, within.Root, LocalMoves.NoBlock, moves, direction));

    /// <summary>Closes a set under the blocks below the entered one. It may collect, so its operands must be protected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    uint Saturate(uint set, uint within, int enteredBlock, LocalMoves moves, Direction direction)
    {
        int level = Math.Min(LevelOf(set), LevelOf(within));
        if (set == Edge.False || set == within || level >= moves.End)
            return set;

        int block = moves.BlockAt(level);
        uint id = direction == Direction.Forward ? moves.ForwardId : moves.BackwardId;
        uint key = Key(block > enteredBlock ? Operation.SaturateBlock : Operation.SaturateBelow, id);
        if (cache.TryGet(set, within, key, out uint result))
            return result;
        CountStep();

        int start = rootCount;
        if (block > enteredBlock)
        {
            result = SaturateBlock(set, within, block, moves, direction);
            cache.Put(result, within, key, result);
        }
        else
        {
            Split(set, level, out uint setLow, out uint setHigh);
            Split(within, level, out uint withinLow, out uint withinHigh);
            uint low = Protect(Saturate(setLow, withinLow, enteredBlock, moves, direction));
            uint high = Saturate(setHigh, withinHigh, enteredBlock, moves, direction);
            result = low == setLow && high == setHigh ? set : store.Make(level, low, high);
        }

        rootCount = start;
        return cache.Put(set, within, key, result);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    uint SaturateBlock(uint set, uint within, int block, LocalMoves moves, Direction direction)
    {
        var task = new ImageTask(moves.Windows[block], direction);
        uint closed = Saturate(set, within, block, moves, direction);
        int start = rootCount;
        for (uint frontier = closed; frontier != Edge.False;)
        {
            rootCount = start;
            Protect(closed);
            uint reached = Protect(Image(frontier, moves.Relations[block].Root, task));
            CollectIfDue();

            // A move only reassigns closed children, unless the constraint differs between its source and its target.
            if (within != Edge.True)
                reached = Saturate(Protect(Difference(reached, Edge.Not(within))), within, block, moves, direction);
            frontier = Difference(reached, closed);
            closed = Edge.Not(Difference(Edge.Not(closed), reached));
        }

        return closed;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    uint Difference(uint left, uint right) => And(left, Edge.Not(right));
}

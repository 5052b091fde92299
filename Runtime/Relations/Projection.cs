using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>A smaller group within a larger one. It reads a set of states of the former as a condition on the latter.</summary>
internal sealed class Projection
{
    readonly GroupLayout larger;
    readonly GroupLayout smaller;

    /// <summary>For each one present in the smaller group, who has that place in the larger one. The environment is 0 in both.</summary>
    readonly int[] standIns;

    Substitution? now;

    /// <param name="isPicked">True of as many agents of each template as the smaller group has. They keep their order.</param>
    public Projection(GroupLayout larger, GroupLayout smaller, Predicate<int> isPicked)
    {
        (this.larger, this.smaller, standIns) = (larger, smaller, new int[smaller.Count]);
        for (int template = 0; template < larger.Rows.Length; template++)
        {
            int place = 0;
            foreach (int agent in larger.Rows[template])
            {
                if (isPicked(agent))
                    standIns[smaller.Rows[template][place++]] = agent;
            }
        }
    }

    /// <summary>If an outsider replaces a member in a line or a ring: 1 if it stands after that member, and -1 if before.</summary>
    public int Shift { get; init; }

    /// <summary>For the state before a step.</summary>
    public Substitution Now => now ??= In(after: null);

    /// <summary>For the state that a step leaves, or else for the one before it.</summary>
    public Substitution In(SymbolicState? after)
    {
        var bdd = larger.Order.Bdd;
        var scope = bdd.OpenScope();
        var functions = new Diagram[larger.Order.Window.End];
        for (int slot = 0; slot < smaller.SlotCount; slot++)
        {
            var (block, layout) = (smaller.Blocks[smaller.AtSlot(slot).Agent], smaller.LayoutOf(slot));
            int source = larger.SlotFor(smaller, slot, standIns);
            var (standIn, field) = larger.AtSlot(source);
            if (after is null && layout.Targets is null)
            {
                if (larger.Blocks[standIn] != block || larger.LayoutOf(source) != layout)
                    Replace(block, layout.Offsets, larger.Blocks[standIn].Variables(bdd, larger.LayoutOf(source).Offsets));
                continue;
            }

            var value = after?[source] ?? larger.Read(standIn, field);
            Replace(block, layout.Offsets, larger.Encode(layout, value, standIns).Bits);
            if (layout.OutsiderOffsets.Length > 0)
                Replace(block, layout.OutsiderOffsets, Array.ConvertAll(standIns[smaller.MemberCount..], outsider => value.Is(outsider)));
        }

        var substitution = bdd.DefineSubstitution(functions);
        scope.KeepOnly();
        return substitution;

        void Replace(VariableBlock block, int[] offsets, Diagram[] bits)
        {
            for (int bit = 0; bit < bits.Length; bit++)
                functions[block.LevelAt(offsets[bit])] = bits[bit];
        }
    }
}

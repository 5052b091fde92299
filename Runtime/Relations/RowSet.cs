using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Collects rows of choices and local states, and makes one diagram of them.</summary>
internal sealed class RowSet
{
    readonly BddManager bdd;
    readonly List<Column> columns = [];
    readonly List<BlockLayout> parts = [];
    readonly int choiceWords;
    uint[] words = new uint[16];
    int width;
    int length;

    /// <param name="choiceBits">So many of the choice variables are part of a row.</param>
    public RowSet(VariableOrder order, int choiceBits = 0)
    {
        (bdd, choiceWords) = (order.Bdd, (choiceBits + 31) / 32);
        for (int bit = choiceBits - 1; bit >= 0; bit--)
            columns.Add(new Column(order.Choices.Levels[choiceBits - 1 - bit], bit >> 5, 1u << bit));
        width = choiceWords;
    }

    int Width => Math.Max(width, 1);

    /// <summary>Makes a block's state a part of each row, and then its next state if asked. Blocks are added from the top down.</summary>
    public RowSet With(VariableBlock? block, bool withNext = false)
    {
        if (block is null)
            return this;
        foreach (int offset in block.Layout.StateOffsets)
        {
            columns.Add(new Column(block.LevelAt(offset), width + (offset >> 5), 1u << offset));
            if (withNext)
                columns.Add(new Column(block.LevelAt(offset) + 1, width + block.Layout.Words + (offset >> 5), 1u << offset));
        }

        for (int copy = 0; copy < (withNext ? 2 : 1); copy++, width += block.Layout.Words)
            parts.Add(block.Layout);
        return this;
    }

    /// <param name="choices">As <see cref="ChoiceVariables.Pack"/> gives them.</param>
    /// <param name="states">One for each part, in their order. Nulls are skipped.</param>
    public void Add(ulong choices, params ReadOnlySpan<long?[]?> states)
    {
        int next = length, part = 0;
        length = checked(length + Width);
        if (length > words.Length)
            Array.Resize(ref words, checked(2 * length));
        for (int word = 0; word < choiceWords; word++)
            words[next++] = (uint)(choices >> (32 * word));
        foreach (long?[]? state in states)
        {
            if (state is null)
                continue;
            parts[part].Pack(state, words.AsSpan(next));
            next += parts[part++].Words;
        }
    }

    public Diagram ToDiagram() => bdd.FromRows(words.AsSpan(0, length), Width, columns.ToArray());
}

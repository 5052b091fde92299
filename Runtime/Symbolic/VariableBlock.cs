using PiisDsl.Bdd;

namespace PiisDsl.Symbolic;

/// <summary>The levels that hold one agent's state, or the environment's.</summary>
/// <param name="index">Its member's number, or <see cref="Spare"/>.</param>
/// <param name="number">Its place among all blocks, the spare ones included.</param>
internal sealed class VariableBlock(int component, int index, int number, BlockLayout layout, Window window)
{
    /// <summary>The block is for an agent from outside a view.</summary>
    public const int Spare = -1;

    public int Component { get; } = component;

    public int Index { get; } = index;

    public int Number { get; } = number;

    public BlockLayout Layout { get; } = layout;

    /// <summary>The levels of all fields but the entries, which lie near the agents that they concern.</summary>
    public Window Window { get; } = window;

    /// <summary>By offset, counted from the first entry's.</summary>
    public int[] EntryLevels { get; } = new int[layout.Entries?.Bits ?? 0];

    public int LevelAt(int offset) => offset < Layout.Bits ? Window.First + (2 * offset) : EntryLevels[offset - Layout.Bits];

    /// <summary>The levels of the state bits that it has in a view.</summary>
    public List<int> Levels()
    {
        var levels = new List<int>();
        foreach (var field in Layout.Fields)
        {
            foreach (int offset in field.Offsets)
                levels.Add(LevelAt(offset));
        }

        return levels;
    }

    /// <summary>The variables at some offsets.</summary>
    public Diagram[] Variables(BddManager bdd, int[] offsets)
    {
        var variables = new Diagram[offsets.Length];
        for (int bit = 0; bit < variables.Length; bit++)
            variables[bit] = bdd.Variable(LevelAt(offsets[bit]));
        return variables;
    }

    /// <summary>The values of the first so many fields in an assignment.</summary>
    public long?[] Read(bool[] assignment, int fields)
    {
        var state = new long?[fields];
        for (int field = 0; field < fields; field++)
        {
            int[] offsets = Layout.Fields[field].Offsets;
            ulong code = 0;
            for (int bit = 0; bit < offsets.Length; bit++)
                code |= (assignment[LevelAt(offsets[bit])] ? 1UL : 0UL) << bit;
            state[field] = Layout.Fields[field].ValueOf(code);
        }

        return state;
    }

    public void Write(long?[] state, bool[] assignment)
    {
        for (int field = 0; field < state.Length; field++)
        {
            int[] offsets = Layout.Fields[field].Offsets;
            ulong code = Layout.Fields[field].CodeOf(state[field]);
            for (int bit = 0; bit < offsets.Length; bit++)
                assignment[LevelAt(offsets[bit])] = ((code >> bit) & 1) != 0;
        }
    }
}

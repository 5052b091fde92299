using PiisDsl.Symbolic;

namespace PiisDsl.Lemmas;

/// <summary>One field of one who is present, as a variable of a <see cref="CubeSpace"/>.</summary>
internal sealed class FieldVariable
{
    readonly int members;

    public FieldVariable(GroupLayout groupLayout, int slot)
    {
        members = groupLayout.MemberCount;
        (Agent, Field) = groupLayout.AtSlot(slot);
        Block = groupLayout.Blocks[Agent];
        Layout = groupLayout.LayoutOf(slot);
        int outsiders = Math.Min(groupLayout.OutsiderCount, Layout.OutsiderOffsets.Length);
        Levels = new int[Layout.Offsets.Length + outsiders];
        for (int bit = 0; bit < Layout.Offsets.Length; bit++)
            Levels[bit] = Block.LevelAt(Layout.Offsets[^(bit + 1)]);
        for (int outsider = 0; outsider < outsiders; outsider++)
            Levels[Layout.Offsets.Length + outsider] = Block.LevelAt(Layout.OutsiderOffsets[outsider]);

        if (IsReference)
            Values = AgentsIn(groupLayout);
        else if (Layout.Domain.Count <= CubeSpace.MostValues)
            Values = ulong.MaxValue >> (CubeSpace.MostValues - (int)Layout.Domain.Count);
    }

    public int Agent { get; }

    public int Field { get; }

    public VariableBlock Block { get; }

    public FieldLayout Layout { get; }

    /// <summary>In ascending order.</summary>
    public int[] Levels { get; }

    /// <summary>A bit for each value that it can have, or none if it has too many.</summary>
    public ulong Values { get; }

    public bool IsReference => Layout.Targets is not null;

    /// <summary>Sets its bits in an assignment.</summary>
    public void Write(int value, bool[] assignment)
    {
        int agent = value - CubeSpace.FirstAgentValue;
        ulong code = (ulong)value;
        if (Layout.Targets is { } targets && value != CubeSpace.NullValue)
            code = agent >= 0 && agent < members ? Layout.CodeOf(agent) : (ulong)targets.Length + 1;

        int bits = Layout.Offsets.Length;
        for (int index = 0; index < Levels.Length; index++)
            assignment[Levels[index]] = index < bits ? ((code >> (bits - 1 - index)) & 1) != 0 : agent == members + index - bits;
    }

    ulong AgentsIn(GroupLayout groupLayout)
    {
        ulong values = 1UL << CubeSpace.NullValue;
        if (Layout.OpenTemplates.Length > 0)
            values |= 1UL << CubeSpace.OutsideValue;
        for (int agent = 0; agent < groupLayout.Blocks.Count; agent++)
        {
            bool isTarget = agent < members
                ? Layout.Targets!.Contains(agent)
                : Layout.OpenTemplates.Contains(groupLayout.Blocks[agent].Component);
            values |= isTarget ? 1UL << (CubeSpace.FirstAgentValue + agent) : 0;
        }

        return values;
    }
}

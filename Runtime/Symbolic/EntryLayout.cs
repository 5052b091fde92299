using PiisDsl.Language.Models;

namespace PiisDsl.Symbolic;

/// <summary>The bits of every entry that a component can have in any group. Their offsets follow those of its plain fields.</summary>
internal sealed class EntryLayout
{
    readonly FieldLayout[] values;
    readonly int[] offsets;
    readonly FieldLayout?[] placed;

    /// <param name="table">Has the agents of all blocks as keys.</param>
    public EntryLayout(EntryTable table, Func<Domain, FieldLayout> layOut, int firstOffset)
    {
        Table = table;
        values = [.. table.Declared.Fields.Select(field => layOut(field.Domain))];
        placed = new FieldLayout?[table.Count];
        offsets = new int[table.Count + 1];
        offsets[0] = firstOffset;
        for (int index = 0; index < table.Count; index++)
            offsets[index + 1] = offsets[index] + values[table.FieldOf(index)].Bits;
    }

    public EntryTable Table { get; }

    public int Bits => offsets[^1] - offsets[0];

    public FieldLayout this[int index] => placed[index] ??= values[Table.FieldOf(index)].Copy().PlaceAt(offsets[index]);

    /// <summary>How any entry of a declared field is coded. It has no place.</summary>
    public FieldLayout ValuesOf(int field) => values[field];

    /// <summary>The offsets of an entry, counted from those of the first.</summary>
    public Range RangeOf(int index) => (offsets[index] - offsets[0])..(offsets[index + 1] - offsets[0]);
}

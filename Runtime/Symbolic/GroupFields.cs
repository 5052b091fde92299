using PiisDsl.Language.Models;

namespace PiisDsl.Symbolic;

/// <summary>
/// The fields that a component has in one group: the plain ones, the entries whose keys are all members of the view, and then those that
/// name an outsider. So a field of the view has the same index in every group.
/// </summary>
internal sealed class GroupFields
{
    readonly int plainCount;
    readonly Entry[] entries = [];

    /// <summary>By the index of an entry in <see cref="Table"/>.</summary>
    readonly int[] fields = [];

    /// <summary>Those of the members alone.</summary>
    public GroupFields(ComponentShape shape, FieldLayout[] plain, EntryLayout? layout, Population view, int component, Population allBlocks)
        : this(shape, plain, layout, layout is null ? null : view.EntriesOf(component), view.Count, BlocksOf(view, allBlocks))
    {
    }

    /// <param name="members">How many of those present are members of the view.</param>
    /// <param name="blocks">For each one present, the number of its block among all.</param>
    GroupFields(ComponentShape shape, FieldLayout[] plain, EntryLayout? layout, EntryTable? table, int members, int[] blocks)
    {
        (Declared, Table, Layouts) = (shape, table, plain);
        ViewCount = plainCount = plain.Length;
        if (table is null)
            return;

        var byOutsiders = Enumerable.Range(0, table.Count).Select(index => table[index])
            .ToLookup(entry => table.AgentsOf(entry).Any(agent => agent >= members));
        entries = [.. byOutsiders[false], .. byOutsiders[true]];
        ViewCount += byOutsiders[false].Count();
        Layouts = [.. plain, .. entries.Select(entry => layout![layout.Table.IndexOf(entry, blocks)])];
        fields = new int[entries.Length];
        for (int index = 0; index < entries.Length; index++)
            fields[table.IndexOf(entries[index].Field, entries[index].Keys)] = plainCount + index;
    }

    public ComponentShape Declared { get; }

    /// <summary>Null if there is no keyed field.</summary>
    public EntryTable? Table { get; }

    public FieldLayout[] Layouts { get; }

    /// <summary>How many of the fields the view has too.</summary>
    public int ViewCount { get; }

    /// <summary>By field, when it exists.</summary>
    public Presence?[] Presences => field ??= FindPresences();

    /// <summary>The same component's fields in a group with outsiders.</summary>
    public GroupFields In(GroupLayout group, BlockLayout layout, int component) => Table is null ? this : new(
        Declared,
        Layouts[..plainCount],
        layout.Entries,
        new EntryTable(group.Order.Population.Shape, component, group),
        group.MemberCount,
        [.. group.Blocks.Select(block => block.Number)]);

    /// <summary>Null for a plain field.</summary>
    public Entry? EntryAt(int field) => field < plainCount ? null : entries[field - plainCount];

    /// <summary>Null for a field that the checker has added.</summary>
    public Member? DeclarationOf(int field) =>
        (EntryAt(field)?.Field ?? field) is var index && index < Declared.Fields.Count ? Declared.Fields[index] : null;

    public int FieldOf(int entryIndex) => fields[entryIndex];

    /// <summary>The field here that stands for one of another group; -1 if one of its keys has no counterpart.</summary>
    /// <param name="counterparts">For each one present in the other group, its number in this one, or -1.</param>
    public int FieldFor(GroupFields other, int field, int[] counterparts) =>
        other.EntryAt(field) is not { } entry ? field : Table!.IndexOf(entry, counterparts) is >= 0 and int index ? fields[index] : -1;

    static int[] BlocksOf(Population view, Population allBlocks)
    {
        int[] blocks = new int[view.Count];
        for (int member = 0; member < blocks.Length; member++)
            blocks[member] = allBlocks.MemberOf(view.ComponentOf(member), view.NumberOf(member));
        return blocks;
    }

    Presence?[] FindPresences()
    {
        var presences = new Presence?[Layouts.Length];
        for (int field = 0; field < presences.Length; field++)
        {
            presences[field] = EntryAt(field) is { } entry ? Table!.PresenceOf(entry, FieldOf)
                : DeclarationOf(field) is { IsKeyed: false } declared ? declared.Presence : null;
        }

        return presences;
    }
}

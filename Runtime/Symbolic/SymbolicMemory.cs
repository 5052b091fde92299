using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

/// <summary>The function that gives the next value of the bit at a level.</summary>
internal sealed record Assignment(int Level, Diagram Value);

/// <summary>Where a place of the program lies under a condition. One whose owner or offset depends on the state has several.</summary>
/// <param name="Owner">One who is present, <see cref="GroupLayout.Outside"/>, or <see cref="SymbolicMemory.NoOwner"/>.</param>
/// <param name="Index">For an entry, the field that its owner has for it in the group.</param>
internal sealed record Location(int Owner, int Component, int Index, Diagram When)
{
    /// <summary>For an entry that the group lacks, why it does. The index is then that of the keyed field.</summary>
    public Lack? Lack { get; init; }
}

internal enum Lack
{
    /// <summary>A key is out of its range, so no system has the entry.</summary>
    OutOfRange,

    /// <summary>The owner or a key is an agent who is not present.</summary>
    AboutAbsentee,
}

/// <summary>Reads and writes the fields and registers of a symbolic execution, and tells what a turn has changed.</summary>
internal sealed class SymbolicMemory(SymbolicExecution execution, AgentResolver agents, GroupLayout groupLayout, int registers)
{
    /// <summary>The owner of the registers.</summary>
    public const int NoOwner = -2;

    readonly BddManager bdd = groupLayout.Order.Bdd;

    /// <summary>
    /// By owner, where this turn may have made a change that the group cannot see: it has written an outside reference, or an entry about
    /// an agent who is not present.
    /// </summary>
    readonly List<Case> unseenChanges = [];

    /// <summary>The state at the start of the turn.</summary>
    public SymbolicState Start { get; private set; } = null!;

    public bool MayHaveUnseenChanges => unseenChanges.Exists(change => change.When.Intersects(State.Path));

    SymbolicState State => execution.State;

    public void BeginTurn()
    {
        Start = State.Fork(bdd.True);
        unseenChanges.Clear();
    }

    public List<Location> Locate(Place place, List<Case> owners, Word? offset)
    {
        int component = place is Field field ? field.Component : 0;
        int length = place is Field ? groupLayout.Order.Population.Shape.Component(component).Fields.Count : registers;
        var offsets = offset?.Cases(State.Path) ?? [new Case(0, bdd.True)];
        var locations = new List<Location>();
        foreach (var owner in owners)
        {
            foreach (var (distance, when) in offsets)
            {
                // Bits that are the code of no value can lead anywhere. No system has them, so what happens there does not matter.
                long index = place.Index + distance;
                if (index >= 0 && index < length && (owner.Value < 0 || groupLayout.ComponentOf((int)owner.Value) == component))
                    locations.Add(new Location((int)owner.Value, component, (int)index, owner.When & when));
                else
                    execution.FaultWhere(owner.When & when);
            }
        }

        return locations;
    }

    public Word Read(List<Location> locations)
    {
        Word? value = null;
        foreach (var location in locations)
            value = value is null ? Read(location) : Word.Choose(location.When, Read(location), value);
        return value ?? Word.Of(bdd, 0);
    }

    public Word Write(List<Location> locations, Word value)
    {
        foreach (var location in State.Path.IsEmpty ? [] : locations)
        {
            // Only a test of Others gets at an agent who is not present, and it may not write.
            if (location.Owner == GroupLayout.Outside)
            {
                execution.FaultWhere(location.When);
                continue;
            }

            if (location.Lack is not null)
            {
                WriteLacking(location, value);
                continue;
            }

            var stored = locations.Count == 1 ? value : Word.Choose(location.When, value, Read(location));
            if (location.Owner == NoOwner)
            {
                State.Registers[location.Index] = stored;
                continue;
            }

            int slot = groupLayout.SlotOf(location.Owner, location.Index);
            State[slot] = stored;
            if (groupLayout.LayoutOf(slot).OpenTemplates.Length > 0)
                NoteUnseenChange(location.Owner, location.When & value.Is(GroupLayout.Outside));
        }

        return value;
    }

    public void NoteUnseenChange(int owner, Diagram condition) => unseenChanges.Add(new Case(owner, State.Path & condition));

    /// <summary>Where some field may differ from what it was at the start of the turn.</summary>
    public Diagram Changes(int? onlyOf)
    {
        var changes = bdd.Union(unseenChanges.FindAll(each => onlyOf is null || each.Value == onlyOf), change => change.When);
        foreach (int slot in SlotsWrittenSince(Start.Fields))
        {
            if (onlyOf is null || groupLayout.AtSlot(slot).Agent == onlyOf)
                changes |= State.Path & Word.Compare(Relation.NotEqual, State[slot], Start[slot]);
        }

        return changes;
    }

    /// <param name="withPresets">Also of the fields that were set before the turn.</param>
    public void CheckRanges(bool withPresets)
    {
        foreach (int slot in SlotsWrittenSince(withPresets ? new WordStore(groupLayout.SlotCount) : Start.Fields))
        {
            if (groupLayout.LayoutOf(slot) is { Targets: null } layout)
                execution.FaultWhere(!Codes.Encode(layout.Domain, State[slot]).IsInRange);
        }
    }

    /// <summary>The bits of the members' fields that have been written, from the top down. They hold where the step moves.</summary>
    public List<Assignment> Assignments()
    {
        var assignments = new List<Assignment>();
        foreach (int slot in State.Fields.Differences(new WordStore(groupLayout.SlotCount)))
        {
            var (agent, field) = groupLayout.AtSlot(slot);
            if (!groupLayout.IsInView(agent, field))
                continue;
            var block = groupLayout.Blocks[agent];
            var layout = block.Layout.Fields[field];
            var code = groupLayout.Encode(layout, State[slot]).Bits;
            for (int bit = 0; bit < code.Length; bit++)
                assignments.Add(new Assignment(block.LevelAt(layout.Offsets[bit]), code[bit]));
        }

        assignments.Sort((left, right) => left.Level - right.Level);
        return assignments;
    }

    Word Read(Location location) => location switch
    {
        { Lack: Lack.OutOfRange } => Word.Of(bdd, EntryLayoutOf(location).Domain.Decode(0)),
        { Lack: Lack.AboutAbsentee } => agents.Guess(EntryLayoutOf(location)),
        { Owner: NoOwner } => State.Registers[location.Index] ?? Word.Of(bdd, 0),
        { Owner: GroupLayout.Outside } => agents.Guess(groupLayout.Order.Of(location.Component, 0).Layout.Fields[location.Index]),
        _ => State[groupLayout.SlotOf(location.Owner, location.Index)],
    };

    FieldLayout EntryLayoutOf(Location location) => groupLayout.Order.Of(location.Component, 0).Layout.Entries!.ValuesOf(location.Index);

    void WriteLacking(Location location, Word value)
    {
        if (location.Lack == Lack.OutOfRange)
        {
            execution.GiveUpWhere(location.When);
            return;
        }

        // The end of the step will not see the value, so its range is checked now.
        if (EntryLayoutOf(location) is { Targets: null } layout)
            execution.FaultWhere(location.When - Codes.Encode(layout.Domain, value).IsInRange);
        NoteUnseenChange(location.Owner, location.When);
    }

    /// <summary>It first gives each field that has ceased to exist its first value, so that a state has one code.</summary>
    List<int> SlotsWrittenSince(WordStore start)
    {
        int latest = -1;
        foreach (int slot in State.Fields.Differences(start))
        {
            int agent = groupLayout.AtSlot(slot).Agent;
            if (agent != latest)
                ClearAbsentFields(latest = agent, start);
        }

        return State.Fields.Differences(start);
    }

    void ClearAbsentFields(int agent, WordStore start)
    {
        var fields = groupLayout.FieldsOf(agent);
        var presences = fields.Presences;
        for (int field = 0; field < presences.Length; field++)
        {
            if (presences[field] is null || !IsAffected(field))
                continue;
            int slot = groupLayout.SlotOf(agent, field);
            State[slot] = Word.Choose(Exists(field), State[slot], Word.Of(bdd, fields.Layouts[field].Domain.Decode(0)));
        }

        bool IsAffected(int field) =>
            State.Fields[groupLayout.SlotOf(agent, field)] != start[groupLayout.SlotOf(agent, field)]
            || (presences[field] is { } presence && IsAffected(presence.Field));

        Diagram Exists(int field)
        {
            if (presences[field] is not { } presence)
                return bdd.True;
            var exists = bdd.False;
            foreach (long value in presence.Values)
                exists |= State[groupLayout.SlotOf(agent, presence.Field)].Is(value);
            return exists & Exists(presence.Field);
        }
    }
}

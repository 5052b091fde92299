using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

/// <summary>
/// Those who are present in a step: the members of a system or a view, and then any outsiders in the order in which they joined. A
/// reference is an index into them, or <see cref="Outside"/>.
/// </summary>
internal sealed class GroupLayout : IPresent
{
    /// <summary>An agent of the system who is not present.</summary>
    public const int Outside = -1;

    readonly BddManager bdd;
    readonly GroupFields?[] fields;
    readonly int[] firstSlots;
    readonly Word?[] values;
    DiagramHolder? valid;

    /// <summary>The members alone.</summary>
    public GroupLayout(VariableOrder order)
        : this(order, order.Members, RowsOfMembers(order.Population))
    {
    }

    GroupLayout(VariableOrder order, List<VariableBlock> blocks, int[][] rows)
    {
        bdd = order.Bdd;
        Order = order;
        Blocks = blocks;
        Rows = rows;
        fields = new GroupFields?[order.Population.Shape.ComponentCount];
        firstSlots = new int[blocks.Count + 1];
        for (int agent = 0; agent < blocks.Count; agent++)
            firstSlots[agent + 1] = firstSlots[agent] + FieldsOf(agent).Layouts.Length;
        values = new Word?[SlotCount];
    }

    public VariableOrder Order { get; }

    public List<VariableBlock> Blocks { get; }

    /// <summary>By template, its agents in the order of their places.</summary>
    public int[][] Rows { get; }

    public int Count => Blocks.Count;

    public int MemberCount => Order.Members.Count;

    public int OutsiderCount => Blocks.Count - MemberCount;

    /// <summary>A slot is one field of one of those present.</summary>
    public int SlotCount => firstSlots[^1];

    /// <summary>The states in which every field that is no reference holds the code of a value.</summary>
    public Diagram ValidStates => (valid ??= bdd.Hold(FindValidStates())).Value;

    public int ComponentOf(int member) => Blocks[member].Component;

    /// <summary>It is a template that has agents outside the view.</summary>
    public bool IsOpen(int component) => component < Rows.Length && Order.Family.IsOpen[component];

    public bool IsOrdered(int template) => Order.Population.Shape.Templates[template].HasTopology;

    /// <summary>With one more outsider, who stands after so many agents of its template.</summary>
    public GroupLayout With(int template, int place)
    {
        int[][] rows = [.. Rows];
        rows[template] = [.. Rows[template][..place], Blocks.Count, .. Rows[template][place..]];
        return new GroupLayout(Order, [.. Blocks, Order.Of(template, Rows[template].Length)], rows);
    }

    public GroupFields FieldsOf(int agent) => FieldsOfComponent(ComponentOf(agent));

    public GroupFields FieldsOfComponent(int component) =>
        fields[component] ??= Order.Of(component, 0).Layout is var layout && OutsiderCount == 0
        ? layout.InView
        : layout.InView.In(this, layout, component);

    /// <summary>The slot that stands for one of another group; -1 if its owner or one of its keys has no counterpart.</summary>
    /// <param name="counterparts">For each one present in the other group, its number in this one, or -1.</param>
    public int SlotFor(GroupLayout other, int slot, int[] counterparts)
    {
        var (agent, field) = other.AtSlot(slot);
        return counterparts[agent] is >= 0 and int owner
            && FieldsOf(owner).FieldFor(other.FieldsOf(agent), field, counterparts) is >= 0 and int own
            ? SlotOf(owner, own)
            : -1;
    }

    public bool IsInView(int agent, int field) => agent < MemberCount && field < FieldsOf(agent).ViewCount;

    public int SlotOf(int agent, int field) => firstSlots[agent] + field;

    public (int Agent, int Field) AtSlot(int slot)
    {
        int found = Array.BinarySearch(firstSlots, slot);
        int agent = found >= 0 ? found : ~found - 1;

        // A member without fields has the first slot of the next one.
        while (firstSlots[agent + 1] <= slot)
            agent++;
        return (agent, slot - firstSlots[agent]);
    }

    public FieldLayout LayoutOf(int slot)
    {
        var (agent, field) = AtSlot(slot);
        return FieldsOf(agent).Layouts[field];
    }

    /// <summary>A field's value before the step.</summary>
    public Word Read(int agent, int field)
    {
        ref var value = ref values[SlotOf(agent, field)];
        if (value is null)
        {
            var block = Blocks[agent];
            var layout = FieldsOf(agent).Layouts[field];
            value = Decode(layout, block.Variables(bdd, layout.Offsets), block.Variables(bdd, layout.OutsiderOffsets));
            value = Stamp.Named(value, layout.Domain, Origin.FirstSlot + SlotOf(agent, field)).Map(bdd.Pin);
        }

        return value;
    }

    /// <summary>Where a field has a value. Of the several codes that mean an outside agent, it admits just the first.</summary>
    public Diagram Holds(int agent, int field, long? value)
    {
        var block = Blocks[agent];
        var layout = FieldsOf(agent).Layouts[field];
        return Read(agent, field).Is(value) & Word.Unsigned(bdd, block.Variables(bdd, layout.Offsets))
            .HasBitsOf(Word.Unsigned(bdd, Encode(layout, Word.Of(bdd, value)).Bits));
    }

    public Word Decode(FieldLayout field, Diagram[] code, Diagram[] namesOutsider)
    {
        if (field.Targets is not { } targets)
            return Codes.Decode(bdd, field.Domain, code);

        var value = Word.Of(bdd, field.OpenTemplates.Length > 0 ? Outside : null);
        for (int outsider = OutsiderCount - 1; outsider >= 0; outsider--)
        {
            if (field.OpenTemplates.Contains(Blocks[MemberCount + outsider].Component))
                value = Word.Choose(namesOutsider[outsider], Word.Of(bdd, MemberCount + outsider), value);
        }

        var number = Word.Unsigned(bdd, code);
        for (int rank = 0; rank < targets.Length; rank++)
            value = Word.Choose(number.Is(rank + 1), Word.Of(bdd, targets[rank]), value);
        return value.WithNull(value.IsNull | number.Is(0));
    }

    /// <summary>A value as the members alone see it, to whom every outsider is just outside.</summary>
    /// <param name="agentOf">For a reference, who stands in for each member; by default the member itself.</param>
    public Encoded Encode(FieldLayout field, Word value, int[]? agentOf = null)
    {
        if (field.Targets is not { } targets)
            return Codes.Encode(field.Domain, value);

        var code = Word.Of(bdd, field.OpenTemplates.Length > 0 ? targets.Length + 1 : 0);
        for (int rank = 0; rank < targets.Length; rank++)
            code = Word.Choose(value.Is(agentOf?[targets[rank]] ?? targets[rank]), Word.Of(bdd, rank + 1), code);
        code = Word.Choose(value.IsNull, Word.Of(bdd, 0), code);
        return new Encoded(code.LowBits(field.Offsets.Length), bdd.True);
    }

    /// <summary>What never changes about one who is present.</summary>
    public Word FactOf(AgentFact fact, int agent)
    {
        var block = Blocks[agent];
        if (fact == AgentFact.Template)
            return Word.Of(bdd, block.Component);
        if (IsOpen(block.Component))
            return Read(agent, block.Layout.FieldOf(fact) ?? throw new InvalidOperationException($"The views lack {fact}."));
        return Word.Of(bdd, Order.Population.FactOf(fact, agent));
    }

    public bool Precedes(int left, int right)
    {
        int template = Blocks[left].Component;
        if (template != Blocks[right].Component)
            return false;
        return OutsiderCount == 0 ? left < right : Array.IndexOf(Rows[template], left) < Array.IndexOf(Rows[template], right);
    }

    static int[][] RowsOfMembers(Population population)
    {
        int[][] rows = new int[population.Agents.Length][];
        for (int template = 0; template < rows.Length; template++)
            rows[template] = population.AgentsOf(template);
        return rows;
    }

    Diagram FindValidStates()
    {
        var states = bdd.True;
        for (int agent = Blocks.Count - 1; agent >= 0; agent--)
            states &= ValidStatesOf(Blocks[agent]);
        return states;
    }

    public Diagram ValidStatesOf(VariableBlock block)
    {
        var states = bdd.True;
        var layouts = FieldsOfComponent(block.Component).Layouts;
        for (int field = layouts.Length - 1; field >= 0; field--)
        {
            if (layouts[field] is { Targets: null } layout)
                states &= Codes.IsValid(bdd, layout.Domain, block.Variables(bdd, layout.Offsets));
        }

        return states;
    }
}

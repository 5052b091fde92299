using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

/// <summary>Where the code of one field lies within a block, counted in bits from the top.</summary>
internal sealed class FieldLayout(Domain domain, int bits)
{
    public Domain Domain { get; } = domain;

    /// <summary>The least significant bit first.</summary>
    public int[] Offsets { get; } = new int[bits];

    /// <summary>
    /// For a reference, the members that it can name. Code 0 is null, these follow, and any higher code is an outside agent.
    /// </summary>
    public int[]? Targets { get; init; }

    /// <summary>For a reference, the templates of the agents outside a view that it can name.</summary>
    public int[] OpenTemplates { get; init; } = [];

    /// <summary>
    /// One bit for each outsider that may join a view, to say that an outside reference names it. The first that is set counts.
    /// A set of views does not mention these bits, so it is also a set of the states of any group.
    /// </summary>
    public int[] OutsiderOffsets { get; init; } = [];

    /// <summary>Its code and its outsiders' bits together.</summary>
    public int Bits => Offsets.Length + OutsiderOffsets.Length;

    /// <summary>Gives it the bits from an offset on, the most significant first.</summary>
    public FieldLayout PlaceAt(int first)
    {
        for (int bit = 0; bit < Offsets.Length; bit++)
            Offsets[bit] = first + Offsets.Length - 1 - bit;
        for (int outsider = 0; outsider < OutsiderOffsets.Length; outsider++)
            OutsiderOffsets[outsider] = first + Offsets.Length + outsider;
        return this;
    }

    /// <summary>Another field with the same values, which has no place yet.</summary>
    public FieldLayout Copy() =>
        new(Domain, Offsets.Length) { Targets = Targets, OpenTemplates = OpenTemplates, OutsiderOffsets = new int[OutsiderOffsets.Length] };

    public ulong CodeOf(long? value)
    {
        if (Targets is not null)
            return value is { } member ? (ulong)Array.BinarySearch(Targets, (int)member) + 1 : 0;
        Domain.TryEncode(value, out ulong code);
        return code;
    }

    public long? ValueOf(ulong code) => Targets is null ? Domain.Decode(code) : code == 0 ? null : Targets[code - 1];
}

/// <summary>
/// The bits of one component: each field has its own, in the order of declaration, which keeps the structure of the user's code and so
/// keeps relations small. In a view, the facts about an agent's neighbours follow as further fields, and then the entries.
/// </summary>
internal sealed class BlockLayout
{
    // Copying or comparing two fields that lie apart takes a node for each value, so wide ones are interleaved.
    const int MostSeparateBits = 8;

    readonly List<AgentFact> facts;
    readonly int declaredFields;

    /// <param name="facts">Those that are state, since the template has agents outside the view.</param>
    /// <param name="outsiders">The most agents that join a view.</param>
    /// <param name="allBlocks">Has an agent for each block of the order, the spare ones too.</param>
    public BlockLayout(Population population, int component, Family family, List<AgentFact> facts, int outsiders, Population allBlocks)
    {
        this.facts = facts;
        var shape = population.Shape.Component(component);
        var anyAgent = new ReferenceDomain(shape.Name) { IsNullable = true };
        declaredFields = shape.Fields.Count;
        bool hasLastWriter = family.WatchedField is not null && component == population.Shape.EnvironmentIndex;
        Fields = new FieldLayout[declaredFields + facts.Count + (hasLastWriter ? 1 : 0)];
        for (int field = 0; field < declaredFields; field++)
            Fields[field] =
                OfValues((shape.Fields[field].IsKeyed ? EntryTable.PlaceholderFor(shape.Fields[field]) : shape.Fields[field]).Domain);

        for (int index = 0; index < facts.Count; index++)
        {
            Fields[declaredFields + index] = facts[index] == AgentFact.IsFirst
                ? new FieldLayout(new BooleanDomain(), bits: 1)
                : OfReference([component], anyAgent);
        }

        if (hasLastWriter)
        {
            LastWriter = Fields.Length - 1;
            Fields[^1] = OfReference([.. Enumerable.Range(0, family.Agents.Length)], anyAgent);
        }

        PlaceBits();
        Entries = shape.HasKeyedFields ? new EntryLayout(allBlocks.EntriesOf(component), OfValues, firstOffset: Bits) : null;
        InView = new GroupFields(shape, Fields, Entries, population, component, allBlocks);
        Fields = InView.Layouts;

        FieldLayout OfValues(Domain domain) =>
            domain.IsReference ? OfReference(population.Shape.TemplatesOf(domain), domain) : new(domain, domain.Bits);

        FieldLayout OfReference(int[] templates, Domain domain)
        {
            int[] targets = [.. Enumerable.Range(0, population.Count).Where(member => templates.Contains(population.ComponentOf(member)))];
            int[] open = Array.FindAll(templates, template => family.IsOpen[template]);
            int lastCode = targets.Length + (open.Length > 0 ? 1 : 0);
            return new FieldLayout(domain, Domain.BitLength((ulong)lastCode))
            {
                Targets = targets,
                OpenTemplates = open,
                OutsiderOffsets = new int[open.Length > 0 ? outsiders : 0],
            };
        }
    }

    /// <summary>Those that the members of a view have among themselves.</summary>
    public FieldLayout[] Fields { get; }

    /// <summary>The same, with what tells entries apart.</summary>
    public GroupFields InView { get; }

    /// <summary>Null if the component has no keyed field.</summary>
    public EntryLayout? Entries { get; }

    /// <summary>The field that names the last writer of <see cref="Family.WatchedField"/>, if the block has it.</summary>
    public int? LastWriter { get; }

    /// <summary>Those of all fields but the entries.</summary>
    public int Bits { get; private set; }

    /// <summary>The offsets of their codes, in ascending order.</summary>
    public List<int> StateOffsets { get; } = [];

    /// <summary>The field that holds a fact, or null if it is not state.</summary>
    public int? FieldOf(AgentFact fact) => facts.IndexOf(fact) is >= 0 and var index ? declaredFields + index : null;

    /// <summary>The fact that a field holds, or null if it holds none.</summary>
    public AgentFact? FactAt(int field) =>
        field >= declaredFields && field < declaredFields + facts.Count ? facts[field - declaredFields] : null;

    /// <summary>The number of words in which <see cref="Pack"/> puts a state.</summary>
    public int Words => (Bits + 31) / 32;

    /// <summary>Writes a state so that the bit at each offset is that bit of the words.</summary>
    public void Pack(long?[] state, Span<uint> words)
    {
        for (int field = 0; field < state.Length; field++)
        {
            int[] offsets = Fields[field].Offsets;
            ulong code = Fields[field].CodeOf(state[field]);
            for (int bit = 0; bit < offsets.Length; bit++)
                words[offsets[bit] >> 5] |= (uint)((code >> bit) & 1) << offsets[bit];
        }
    }

    void PlaceBits()
    {
        int widest = 0;
        foreach (var field in Fields)
        {
            if (IsWide(field))
            {
                widest = Math.Max(widest, field.Offsets.Length);
                continue;
            }

            for (int bit = 0; bit < field.Offsets.Length; bit++)
                StateOffsets.Add(Bits + bit);
            Bits += field.PlaceAt(Bits).Bits;
        }

        for (int bit = widest - 1; bit >= 0; bit--)
        {
            foreach (var field in Fields)
            {
                if (IsWide(field) && bit < field.Offsets.Length)
                    Place(field, bit);
            }
        }

        static bool IsWide(FieldLayout field) => field.Targets is null && field.Offsets.Length > MostSeparateBits;
    }

    void Place(FieldLayout field, int bit)
    {
        StateOffsets.Add(Bits);
        field.Offsets[bit] = Bits++;
    }
}

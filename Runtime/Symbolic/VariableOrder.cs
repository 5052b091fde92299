using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Running;

namespace PiisDsl.Symbolic;

/// <summary>
/// Which systems a structure is about: exactly so many agents of each closed template, and at least so many of each open one.
/// </summary>
internal sealed record Family(int[] Agents, bool[] IsOpen)
{
    /// <summary>
    /// A field of the environment. The views then have one more reference, to the agent who last changed that field, and that agent joins
    /// each step that asks about all others. Nothing reads the reference, so the model's runs stay the same.
    /// </summary>
    public int? WatchedField { get; init; }

    public bool IsOneSystem => Array.IndexOf(IsOpen, true) < 0;

    public static Family Exactly(int[] agents) => new(agents, new bool[agents.Length]);

    /// <summary>Every template is open whose number of agents is not fixed.</summary>
    public static Family AtLeast(ModelShape model, int[] agents) =>
        new(agents, [.. model.Templates.Select(template => template.Instances is null)]);

    /// <summary>The agents of each template, with some more for each open one.</summary>
    public int[] With(int outsiders)
    {
        int[] all = [.. Agents];
        for (int template = 0; template < all.Length; template++)
            all[template] += IsOpen[template] ? outsiders : 0;
        return all;
    }

    public bool Has(int[] system)
    {
        for (int template = 0; template < system.Length; template++)
        {
            if (system[template] < Agents[template] || (system[template] > Agents[template] && !IsOpen[template]))
                return false;
        }

        return true;
    }
}

/// <summary>
/// The levels of one structure, from the top: those reserved for the checker, the choices of a step, the environment, and the agents
/// template by template. An open template is followed by spare blocks for agents from outside the view. <see cref="Oracles"/> come last.
/// </summary>
internal sealed class VariableOrder
{
    /// <summary>
    /// How many outsiders may join a step, besides those whom it names, because it follows a reference or needs a witness.
    /// </summary>
    public const int MostFollowed = 4;

    // Each takes some levels, and the depth of the kernel's recursion grows with them.
    const int MostEntries = 1 << 18;

    readonly VariableBlock[][] byTemplate;
    readonly List<AgentFact> facts;

    /// <param name="facts">What the model's code or the formula asks about neighbours.</param>
    public VariableOrder(BddManager bdd, TransitionSystem model, Family family, int reservedLevels, List<AgentFact> facts)
    {
        Bdd = bdd;
        Family = family;
        this.facts = facts;
        Population = new Population(model.Shape, family.Agents);
        Choices = new ChoiceVariables(bdd, model.Shape, reservedLevels);
        int outsiders = family.IsOneSystem ? 0 : MostOutsiders(model);
        var allBlocks = family.IsOneSystem ? Population : new Population(model.Shape, family.With(outsiders));
        if (allBlocks.CountEntries() > MostEntries)
            throw Limits.TooManyEntries(Population.Count - (Population.Environment is null ? 0 : 1), MostEntries);

        int level = Choices.End;
        var entries = model.Shape.HasKeyedFields ? EntryOrder.Of(allBlocks) : null;
        var blocks = new List<VariableBlock>();
        if (model.Shape.Environment is not null)
            Members.Add(Environment = NewBlock(model.Shape.EnvironmentIndex, 0, LayoutOf(model.Shape.EnvironmentIndex, [])));

        byTemplate = new VariableBlock[family.Agents.Length][];
        for (int template = 0; template < byTemplate.Length; template++)
        {
            bool hasUnknownNeighbours = family.IsOpen[template] && model.Shape.Templates[template].HasTopology;
            var layout = LayoutOf(template, hasUnknownNeighbours ? facts : []);
            byTemplate[template] = new VariableBlock[allBlocks.Agents[template]];
            for (int number = 0; number < byTemplate[template].Length; number++)
            {
                bool isMember = number < family.Agents[template];
                byTemplate[template][number] = NewBlock(template, isMember ? Members.Count : VariableBlock.Spare, layout);
                if (isMember)
                    Members.Add(byTemplate[template][number]);
            }
        }

        Window = bdd.DefineWindow(Choices.End, level);
        StateLevels = LevelsOf(Members);
        MostWitnesses = Math.Max(2, model.Shape.HasKeyedFields ? model.Shape.MostAgentsInKeys : 0);

        BlockLayout LayoutOf(int component, List<AgentFact> stored) => new(Population, component, family, stored, outsiders, allBlocks);

        VariableBlock NewBlock(int component, int index, BlockLayout layout)
        {
            int first = level;
            level += 2 * layout.Bits;
            blocks.Add(new VariableBlock(component, index, blocks.Count, layout, bdd.DefineWindow(first, level)));
            if (entries is not null)
                level = PlaceEntries(entries[blocks.Count - 1], blocks, level);
            return blocks[^1];
        }
    }

    public BddManager Bdd { get; }

    public Family Family { get; }

    /// <summary>Two orders of one model with the same key have the same blocks, but for the levels reserved above them.</summary>
    public string Key => string.Join(' ', (object?[])[.. Family.Agents, .. Family.IsOpen, Family.WatchedField, .. facts]);

    /// <summary>The members, numbered as <see cref="Members"/> are.</summary>
    public Population Population { get; }

    public ChoiceVariables Choices { get; }

    public VariableBlock? Environment { get; }

    /// <summary>The blocks that make up a global state, from the top down.</summary>
    public List<VariableBlock> Members { get; } = [];

    /// <summary>The levels of all blocks.</summary>
    public Window Window { get; }

    public int[] StateLevels { get; }

    /// <summary>Witnesses join until a step has so many outsiders. They only add precision, and each makes the groups larger.</summary>
    public int MostWitnesses { get; }

    /// <summary>
    /// The most agents from outside a view that take part in one step: an initiator, a partner, and whom it names or follows.
    /// </summary>
    public static int MostOutsiders(TransitionSystem model)
    {
        const int InitiatorAndPartner = 2;
        if (!model.RefersToAgents)
            return InitiatorAndPartner;
        int parameters = model.Actions.Concat(model.Initials).Select(action => action?.Agents.Count ?? 0).DefaultIfEmpty().Max();
        return InitiatorAndPartner + parameters + MostFollowed;
    }

    /// <summary>A bound on the bits of all entries, with up to so many agents of each template and any room in lists.</summary>
    public static long MostEntryBits(ModelShape model, int agents)
    {
        if (!model.HasKeyedFields)
            return 0;
        int widest = model.Components.SelectMany(owner => owner.Fields).Where(field => field.IsKeyed).Max(field => field.Domain.Bits);
        int[] each = [.. model.Templates.Select(_ => agents)];
        long entries = new Population(model, each).CountEntries() + new Population(model.Summarised(), each).CountEntries();
        return Math.Min(entries, MostEntries) * widest;
    }

    /// <summary>In ascending order.</summary>
    public static int[] LevelsOf(IEnumerable<VariableBlock> blocks)
    {
        var levels = new List<int>();
        foreach (var block in blocks)
            levels.AddRange(block.Levels());
        levels.Sort();
        return levels.ToArray();
    }

    /// <summary>A block of a component. The numbers past an open template's agents are its spare blocks.</summary>
    public VariableBlock Of(int component, int number) => component < byTemplate.Length ? byTemplate[component][number] : Environment!;

    public VariableBlock Of(Variable variable) => Of(variable.Template, variable.Agent);

    /// <summary>Moves a diagram about a component's first block to another.</summary>
    public Diagram Shift(Diagram prototype, VariableBlock block)
    {
        var first = Of(block.Component, 0).Window;
        return Bdd.Rename(prototype, new Renaming(first.First, first.End, block.Window.First - first.First));
    }

    /// <summary>The members and these outsiders, from the top down.</summary>
    public List<VariableBlock> With(VariableBlock[] outsiders)
    {
        if (outsiders.Length == 0)
            return Members;
        List<VariableBlock> blocks = [.. Members, .. outsiders];
        blocks.Sort((left, right) => left.Window.First - right.Window.First);
        return blocks;
    }

    /// <summary>Each member's values in an assignment of a concrete system.</summary>
    public long?[][] Decode(bool[] assignment)
    {
        var state = new long?[Members.Count][];
        foreach (var block in Members)
            state[block.Index] = block.Read(assignment, block.Layout.Fields.Length);
        return state;
    }

    public bool[] Encode(long?[][] state)
    {
        bool[] assignment = new bool[Window.End];
        foreach (var block in Members)
            block.Write(state[block.Index], assignment);
        return assignment;
    }

    /// <summary>What a set says of some blocks alone.</summary>
    public Diagram Project(Diagram set, VariableBlock first, VariableBlock? second = null) =>
        Bdd.Exists(set, Bdd.Cube(LevelsOf(Members.FindAll(block => block != first && block != second))));

    /// <summary>Gives some entries their levels, and returns the level that follows.</summary>
    static int PlaceEntries(IEnumerable<EntryOrder.Item> items, List<VariableBlock> blocks, int level)
    {
        foreach (var item in items)
        {
            var owner = blocks[item.Owner];
            foreach (ref int bit in owner.EntryLevels.AsSpan(owner.Layout.Entries!.RangeOf(item.Index)))
                (bit, level) = (level, level + 2);
        }

        return level;
    }
}

using PiisDsl.Symbolic;

namespace PiisDsl.Lemmas;

/// <summary>One way to pick a view from a larger group: for each member of the view, who has its place.</summary>
internal sealed class Embedding
{
    const ulong Null = 1UL << CubeSpace.NullValue;
    const ulong Outside = 1UL << CubeSpace.OutsideValue;

    readonly CubeSpace view;
    readonly int[] agents;
    readonly int[] memberOf;

    /// <summary>By slot of the larger group, two more than the slot of the view that it is, or 0 until that is asked for.</summary>
    readonly int[] viewSlots;
    readonly ulong picked;

    Embedding(CubeSpace view, GroupLayout larger, int[] agents, bool keepsOrder)
    {
        this.view = view;
        this.agents = agents;
        KeepsOrder = keepsOrder;
        viewSlots = new int[larger.SlotCount];
        memberOf = new int[larger.Blocks.Count];
        for (int agent = 0; agent < memberOf.Length; agent++)
            memberOf[agent] = Array.IndexOf(agents, agent);
        foreach (int agent in agents)
            picked |= 1UL << (CubeSpace.FirstAgentValue + agent);
    }

    /// <summary>Of the embeddings that pick the same agents, just one does.</summary>
    public bool KeepsOrder { get; }

    /// <summary>All of them. Agents without a topology can be picked in any order.</summary>
    public static List<Embedding> All(CubeSpace view, GroupLayout larger)
    {
        var embeddings = new List<Embedding>();
        var population = view.Layout.Order.Population;
        int[] agents = new int[population.Count];
        Pick(population.Environment is null ? 0 : 1, keepsOrder: true, firstPlace: 0);
        return embeddings;

        void Pick(int member, bool keepsOrder, int firstPlace)
        {
            if (member == agents.Length)
            {
                embeddings.Add(new Embedding(view, larger, (int[])agents.Clone(), keepsOrder));
                return;
            }

            int[] row = larger.Rows[population.ComponentOf(member)];
            firstPlace = population.NumberOf(member) == 0 ? 0 : firstPlace;
            for (int place = population.ShapeOf(member).HasTopology ? firstPlace : 0; place < row.Length; place++)
            {
                agents[member] = row[place];
                if (Array.IndexOf(agents, row[place], 0, member) < 0)
                    Pick(member + 1, keepsOrder && place >= firstPlace, place + 1);
            }
        }
    }

    public int AgentOf(int member) => agents[member];

    /// <summary>The slot of the larger group that one of the view's is.</summary>
    public int SlotOf(int viewSlot, GroupLayout larger) => larger.SlotFor(view.Layout, viewSlot, agents);

    /// <summary>What a cube of the larger group says of the view, as a mask for each of the view's slots.</summary>
    public void Project(Cube cube, CubeSpace larger, ulong[] masks)
    {
        for (int slot = 0; slot < masks.Length; slot++)
            masks[slot] = ulong.MaxValue;
        foreach (var constraint in cube.Constraints)
        {
            if (constraint.Slot >= larger.Variables.Length)
            {
                if (view.Differences!.Carry(constraint, larger.Differences!, SlotInView) is var (difference, mask))
                    masks[difference] = mask;
            }
            else if (SlotInView(constraint.Slot) is { } slot)
            {
                masks[slot] = larger.Variables[constraint.Slot].IsReference ? ToView(constraint.Mask) : constraint.Mask;
            }
        }

        int? SlotInView(int slot)
        {
            ref int known = ref viewSlots[slot];
            known = known > 0 ? known : view.Layout.SlotFor(larger.Layout, slot, memberOf) + 2;
            return known >= 2 ? known - 2 : null;
        }
    }

    /// <summary>The values of a reference in the larger group that look like these in the view.</summary>
    public ulong FromView(ulong mask)
    {
        ulong values = (mask & Null) | ((mask & Outside) == 0 ? 0 : ~(picked | Null));
        for (int member = 0; member < agents.Length; member++)
            values |= ((mask >> (CubeSpace.FirstAgentValue + member)) & 1) << (CubeSpace.FirstAgentValue + agents[member]);
        return values;
    }

    ulong ToView(ulong mask)
    {
        ulong values = (mask & Null) | ((mask & ~(picked | Null)) == 0 ? 0 : Outside);
        for (int member = 0; member < agents.Length; member++)
            values |= ((mask >> (CubeSpace.FirstAgentValue + agents[member])) & 1) << (CubeSpace.FirstAgentValue + member);
        return values;
    }
}

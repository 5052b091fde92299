using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>The states that a group can be in.</summary>
internal delegate Diagram GroupStates(Group group);

/// <summary>
/// A view together with the agents from outside it who take part in a step. Groups form a tree: the root is the view alone, and each child
/// has one more outsider.
/// </summary>
internal sealed class Group
{
    readonly BddManager bdd;
    readonly Group root;
    readonly Group? parent;
    readonly List<Group> children = [];
    readonly DiagramHolder states;
    readonly int gap;
    Diagram neighbourRule;
    int version;

    /// <summary>The members alone.</summary>
    public Group(VariableOrder order)
        : this(new GroupLayout(order), null, 0)
    {
    }

    /// <param name="gap">How many agents of its template stand before the last outsider.</param>
    Group(GroupLayout groupLayout, Group? parent, int gap)
    {
        bdd = groupLayout.Order.Bdd;
        Layout = groupLayout;
        this.parent = parent;
        this.gap = gap;
        root = parent?.root ?? this;
        states = bdd.Hold(bdd.False);
        Outsiders = groupLayout.Blocks.GetRange(groupLayout.MemberCount, groupLayout.OutsiderCount).ToArray();
        Levels = parent is null ? [] : LevelsBeyondView();
        Cube = bdd.Pin(bdd.Cube(Levels));
    }

    public GroupLayout Layout { get; }

    /// <summary>In the order in which they joined.</summary>
    public VariableBlock[] Outsiders { get; }

    /// <summary>The outsiders' state, the entries about them, and the bits that say which references name them.</summary>
    public int[] Levels { get; }

    public Diagram Cube { get; }

    /// <summary>The states of the group in which every view that can be picked from it is a known one.</summary>
    public Diagram States
    {
        get
        {
            if (version != root.version)
            {
                var scope = bdd.OpenScope();
                states.Value = AddLast(parent!.States, parent.Canonical.States) & NeighbourRule;
                version = root.version;
                scope.KeepOnly();
            }

            return states.Value;
        }
    }

    /// <summary>The states in which the facts about neighbours fit the order of the group.</summary>
    public Diagram NeighbourRule => neighbourRule.Manager is null ? neighbourRule = bdd.Pin(Neighbours.Consistent(Layout)) : neighbourRule;

    /// <summary>The view that its members make up.</summary>
    public Projection OwnView => new(Layout, root.Layout, agent => agent < Layout.MemberCount);

    /// <summary>Its views in which one member has given way to an outsider.</summary>
    public List<Projection> Exchanges => field ??=
    [
        .. from outsider in Enumerable.Range(Layout.MemberCount, Layout.OutsiderCount)
           from member in Layout.Rows[Layout.ComponentOf(outsider)]
           where member < Layout.MemberCount
           select new Projection(Layout, root.Layout, agent => agent == outsider || (agent < Layout.MemberCount && agent != member))
           {
               Shift = !Layout.IsOrdered(Layout.ComponentOf(outsider)) ? 0 : Layout.Precedes(member, outsider) ? 1 : -1,
           },
    ];

    /// <summary>The groups that keep the last outsider, and leave out another agent of its template.</summary>
    Projection[] Omissions => field ??= Array.ConvertAll(
        Array.FindAll(Layout.Rows[Outsiders[^1].Component], agent => agent != Layout.Count - 1),
        omitted => new Projection(Layout, parent!.Canonical.Layout, agent => agent != omitted));

    /// <summary>The group with the same outsiders, each at the end of its template's row.</summary>
    Group Canonical => parent is null ? this : parent.Canonical.With(Outsiders[^1].Component);

    public static Diagram KnownStates(Group group) => group.States;

    /// <summary>Takes these as the known views, for every group of the tree.</summary>
    public void SetViews(Diagram views)
    {
        if (views == root.states.Value)
            return;
        root.states.Value = views;
        root.version++;
    }

    /// <summary>With one more outsider, at the end of its template's row.</summary>
    public Group With(int template) => With(template, Layout.Rows[template].Length);

    /// <summary>Every way for an outsider of a template to join: none if it is closed, and one for each gap if it has a topology.</summary>
    public List<Group> Extensions(int template)
    {
        var groups = new List<Group>();
        int last = Layout.Rows[template].Length;
        for (int gap = Layout.IsOrdered(template) ? 0 : last; gap <= last && Layout.IsOpen(template); gap++)
            groups.Add(With(template, gap));
        return groups;
    }

    /// <summary>The states of the group in which every view that can be picked from it lies in a set.</summary>
    public Diagram AllViewsIn(Diagram views)
    {
        if (parent is null)
            return views;
        var ofParent = parent.AllViewsIn(views);
        return AddLast(ofParent, parent.Canonical == parent ? ofParent : parent.Canonical.AllViewsIn(views));
    }

    Group With(int template, int gap)
    {
        var child = children.Find(known => known.Outsiders[^1].Component == template && known.gap == gap);
        if (child is null)
            children.Add(child = new Group(Layout.With(template, gap), this, gap));
        return child;
    }

    // Every view leaves out some agent of the last outsider's template: that outsider, or another, whom those after it replace.
    Diagram AddLast(Diagram withoutLast, Diagram canonical)
    {
        var scope = bdd.OpenScope();
        var all = withoutLast;
        for (int index = Omissions.Length - 1; index >= 0; index--)
        {
            all &= bdd.Compose(canonical, Omissions[index].Now);
            scope.KeepOnly(all);
        }

        return all;
    }

    int[] LevelsBeyondView()
    {
        var levels = new List<int>();
        for (int slot = 0; slot < Layout.SlotCount; slot++)
        {
            var (agent, field) = Layout.AtSlot(slot);
            var (block, layout) = (Layout.Blocks[agent], Layout.LayoutOf(slot));
            foreach (int offset in Layout.IsInView(agent, field) ? [] : layout.Offsets)
                levels.Add(block.LevelAt(offset));
            for (int outsider = 0; outsider < Math.Min(Outsiders.Length, layout.OutsiderOffsets.Length); outsider++)
                levels.Add(block.LevelAt(layout.OutsiderOffsets[outsider]));
        }

        levels.Sort();
        return levels.ToArray();
    }
}

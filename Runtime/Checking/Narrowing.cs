using PiisDsl.Bdd;
using PiisDsl.Language.Programs;
using PiisDsl.Relations;
using PiisDsl.Symbolic;

namespace PiisDsl.Checking;

/// <summary>
/// Given a set that has all views of some state, leaves out the views that the state cannot have: those that need an agent outside them
/// for whom the set has no room.
/// </summary>
/// <param name="alsoUnsupported">More views that the state cannot have, if the groups around them can only be in these states.</param>
internal sealed class Narrowing(Group members, Func<GroupStates, Diagram>? alsoUnsupported = null)
{
    readonly GroupLayout groupLayout = members.Layout;
    readonly BddManager bdd = members.Layout.Order.Bdd;

    IEnumerable<int> OrderedTemplates =>
        Enumerable.Range(0, groupLayout.Rows.Length).Where(template => groupLayout.IsOpen(template) && groupLayout.IsOrdered(template));

    public Diagram Narrow(Diagram views)
    {
        var scope = bdd.OpenScope();
        for (var before = bdd.False; views != before && !views.IsEmpty; scope.KeepOnly(views, before))
        {
            before = views;
            views -= Unsupported(Within(before));
            if (views == before && OrderedTemplates.Any())
                views -= Endless(before, shift: 1) | Endless(before, shift: -1);
        }

        return views;
    }

    /// <summary>Views of which each needs another of them further along in one direction. A line or a ring ends before that does.</summary>
    Diagram Endless(Diagram views, int shift)
    {
        var possible = Within(views);
        var endless = views;
        for (var before = bdd.False; endless != before && !endless.IsEmpty;)
        {
            before = endless;
            endless &= Unsupported(Remembered(group => possible(group) - HasViewFurther(group, before, shift)));
        }

        return endless;
    }

    Diagram HasViewFurther(Group group, Diagram views, int shift) =>
        bdd.Union(group.Exchanges.Where(exchange => exchange.Shift == shift), exchange => bdd.Compose(views, exchange.Now));

    Diagram Unsupported(GroupStates statesOf)
    {
        var unsupported = alsoUnsupported?.Invoke(statesOf) ?? bdd.False;
        foreach (var block in groupLayout.Order.Members)
        {
            for (int field = 0; field < block.Layout.Fields.Length; field++)
                unsupported |= Dangling(block, field, statesOf);
        }

        foreach (int template in OrderedTemplates)
            unsupported |= WithoutFirst(template, statesOf);
        return unsupported;
    }

    /// <summary>Where a field refers to an agent outside the view, and none can be the one.</summary>
    Diagram Dangling(VariableBlock block, int field, GroupStates statesOf)
    {
        var layout = block.Layout.Fields[field];
        if (layout.Targets is null)
            return bdd.False;
        var dangling = groupLayout.Read(block.Index, field).Is(GroupLayout.Outside);
        foreach (var group in layout.OpenTemplates.SelectMany(members.Extensions))
            dangling -= bdd.AndExists(statesOf(group), group.Layout.Read(block.Index, field).Is(groupLayout.MemberCount), group.Cube);
        return dangling;
    }

    /// <summary>Where no agent can be the first of a template.</summary>
    Diagram WithoutFirst(int template, GroupStates statesOf)
    {
        int member = groupLayout.Rows[template][0];
        if (groupLayout.Blocks[member].Layout.FieldOf(AgentFact.IsFirst) is not { } isFirst)
            return bdd.False;
        var front = members.Extensions(template)[0];
        var hasFirstOutside = bdd.AndExists(statesOf(front), front.Layout.Holds(groupLayout.MemberCount, isFirst, 1), front.Cube);
        return groupLayout.Holds(member, isFirst, 0) - hasFirstOutside;
    }

    static GroupStates Within(Diagram views) => Remembered(group => group.AllViewsIn(views) & group.NeighbourRule);

    static GroupStates Remembered(GroupStates statesOf)
    {
        var known = new Dictionary<Group, Diagram>();
        return group => known.TryGetValue(group, out var states) ? states : known[group] = statesOf(group);
    }
}

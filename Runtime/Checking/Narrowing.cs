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
    readonly Lineup lineup = members.Lineup;
    readonly BddManager bdd = members.Lineup.Order.Bdd;

    IEnumerable<int> OrderedTemplates =>
        Enumerable.Range(0, lineup.Rows.Length).Where(template => lineup.IsOpen(template) && lineup.IsOrdered(template));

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

    Diagram HasViewFurther(Group group, Diagram views, int shift)
    {
        var states = bdd.False;
        foreach (var exchange in group.Exchanges.Where(exchange => exchange.Shift == shift))
            states |= bdd.Compose(views, exchange.Now);
        return states;
    }

    Diagram Unsupported(GroupStates statesOf)
    {
        var unsupported = alsoUnsupported?.Invoke(statesOf) ?? bdd.False;
        foreach (var seat in lineup.Order.Members)
        {
            for (int field = 0; field < seat.Layout.Fields.Length; field++)
                unsupported |= Dangling(seat, field, statesOf);
        }

        foreach (int template in OrderedTemplates)
            unsupported |= WithoutFirst(template, statesOf);
        return unsupported;
    }

    /// <summary>Where a field refers to an agent outside the view, and none can be the one.</summary>
    Diagram Dangling(Seat seat, int field, GroupStates statesOf)
    {
        var layout = seat.Layout.Fields[field];
        if (layout.Targets is null)
            return bdd.False;
        var dangling = lineup.Read(seat.Index, field).Is(Lineup.Outside);
        foreach (var group in layout.OpenTemplates.SelectMany(members.Extensions))
            dangling -= bdd.AndExists(statesOf(group), group.Lineup.Read(seat.Index, field).Is(lineup.MemberCount), group.Cube);
        return dangling;
    }

    /// <summary>Where no agent can be the first of a template.</summary>
    Diagram WithoutFirst(int template, GroupStates statesOf)
    {
        int member = lineup.Rows[template][0];
        if (lineup.Seats[member].Layout.FieldOf(AgentFact.IsFirst) is not { } isFirst)
            return bdd.False;
        var front = members.Extensions(template)[0];
        var hasFirstOutside = bdd.AndExists(statesOf(front), front.Lineup.Holds(lineup.MemberCount, isFirst, 1), front.Cube);
        return lineup.Holds(member, isFirst, 0) - hasFirstOutside;
    }

    static GroupStates Within(Diagram views) => Remembered(group => group.AllViewsIn(views) & group.NeighbourRule);

    static GroupStates Remembered(GroupStates statesOf)
    {
        var known = new Dictionary<Group, Diagram>();
        return group => known.TryGetValue(group, out var states) ? states : known[group] = statesOf(group);
    }
}

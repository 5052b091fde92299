using PiisDsl.Bdd;
using PiisDsl.Language.Models;

namespace PiisDsl.Systems;

/// <summary>A view together with one or two agents from outside it, who sit on spare seats.</summary>
internal sealed class Group
{
    readonly Seating seating;
    readonly Group? withoutLast;

    Group(BddManager bdd, Seating seating, Group? withoutLast, Seat last)
    {
        (this.seating, this.withoutLast) = (seating, withoutLast);
        Outsiders = [.. withoutLast?.Outsiders ?? [], last];
        Cube = bdd.Cube(Seating.LevelsOf(Outsiders));
        States = bdd.False;
    }

    public Seat[] Outsiders { get; }

    public Diagram Cube { get; }

    /// <summary>The states of the group in which every view that can be picked from it is a known one.</summary>
    public Diagram States { get; private set; }

    /// <summary>Every group that the model's actions can need, each after the groups that it extends.</summary>
    /// <param name="isOpen">By template, whether the system may have more such agents than the view.</param>
    public static List<Group> All(BddManager bdd, TabulatedModel model, Seating seating, bool[] isOpen)
    {
        var groups = new List<Group>();
        for (int first = 0; first < isOpen.Length; first++)
        {
            if (!isOpen[first])
                continue;
            var single = new Group(bdd, seating, null, seating.Of(first, seating.Agents[first]));
            groups.Add(single);
            for (int second = first; second < isOpen.Length; second++)
            {
                var pair = new Group(bdd, seating, single, seating.Of(second, seating.Agents[second] + (second == first ? 1 : 0)));
                if (isOpen[second] && model.Linked.Actions.Any(action => pair.CanAffectView(model, action)))
                    groups.Add(pair);
            }
        }

        return groups;
    }

    /// <summary>The outsiders can be the action's initiator or partner, or both, in a step that may change the view.</summary>
    public bool CanAffectView(TabulatedModel model, JointAction action)
    {
        if (action.IsSync || model.IsLocal(action))
            return false;
        int first = Outsiders[0].Component, last = Outsiders[^1].Component;
        if (Outsiders.Length == 1)
            return Initiates(first) || Answers(first);
        bool canMeet = (Initiates(first) && Answers(last)) || (Initiates(last) && Answers(first));
        return canMeet && (action.HasOthers || model.ChangesEnvironment(action));

        bool Initiates(int template) => action.Owner == template;

        bool Answers(int template) => action.Partners[template] != JointAction.None;
    }

    /// <summary>Takes these as the known views. The group that this one extends must have been updated first.</summary>
    public void Update(Diagram views) => States = AddLast(withoutLast?.States ?? views);

    /// <summary>The states of the group in which every view that can be picked from it lies in a symmetric set.</summary>
    public Diagram AllViewsIn(Diagram views) => AddLast(withoutLast?.AllViewsIn(views) ?? views);

    // The set is symmetric, so leaving out one agent is shifting the later ones down by a seat, which keeps the variable order.
    Diagram AddLast(Diagram smaller)
    {
        var bdd = smaller.Manager;
        var last = Outsiders[^1];
        var scope = bdd.OpenScope();
        var all = smaller;
        for (int leftOut = last.Number - 1; leftOut >= 0; leftOut--)
        {
            var laterSeats = new Renaming(seating.Of(last.Component, leftOut).Window.First, last.Window.First, last.Width);
            scope.KeepOnly(all &= bdd.Rename(smaller, laterSeats));
        }

        return all;
    }
}

using PiisDsl.Bdd;
using PiisDsl.Relations;

namespace PiisDsl.Structures;

/// <summary>
/// The views of a family of systems (Abdulla, Haziza and Holík): the environment and some agents within any of those systems, where
/// agents from outside the view take steps too.
/// </summary>
internal sealed class ViewSystem : Structure
{
    ViewSystem(ModelRelations relations, Diagram views)
        : base(relations, views)
    {
    }

    /// <summary>New views admit new outsiders, whose steps lead to new views.</summary>
    /// <returns>Null if there is a forbidden view, or one of whose steps nothing is known.</returns>
    public static ViewSystem? TryExplore(ModelRelations relations, Diagram forbidden)
    {
        var steps = relations.Steps;
        var bdd = steps.Bdd;
        var scope = bdd.OpenScope();
        var closed = bdd.False;
        for (var views = steps.Initial; ; scope.KeepOnly(views, closed))
        {
            var amongMembers = steps.Transitions.FindAll(transition => transition.Group is null);
            views = closed = new Search(steps, amongMembers, bdd.True, Direction.Forward).Close(views, closed, forbidden.Intersects);
            if (views.Intersects(forbidden))
                return null;
            if (steps.Extend(views))
            {
                closed = bdd.False;
                continue;
            }

            if (steps.IsIncomplete)
                return null;
            steps.Members.SetViews(views);
            views = WithOutsiders(steps, views);
            if (views == closed)
                return new ViewSystem(relations, views);
        }
    }

    /// <summary>Adds the steps of the smallest groups that lead anywhere new. Larger groups cost far more, so they wait.</summary>
    static Diagram WithOutsiders(StepRelations steps, Diagram views)
    {
        var scope = steps.Bdd.OpenScope();
        var larger = views;
        int most = steps.Transitions.Max(other => other.Group?.Outsiders.Length) ?? 0;
        for (int outsiders = 1; larger == views && outsiders <= most; outsiders++)
        {
            foreach (var transition in steps.Transitions)
            {
                if (transition.Group?.Outsiders.Length != outsiders)
                    continue;
                larger |= transition.From(transition.Group.States);
                scope.KeepOnly(larger);
            }
        }

        return larger;
    }
}

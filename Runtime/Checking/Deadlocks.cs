using PiisDsl.Bdd;
using PiisDsl.Relations;
using PiisDsl.Structures;

namespace PiisDsl.Checking;

internal static class Deadlocks
{
    /// <summary>The reachable states in which no action is sure to be enabled. In a concrete system these are its deadlocks.</summary>
    public static Diagram Stuck(Structure structure)
    {
        var scope = structure.Bdd.OpenScope();
        var stuck = structure.Reachable;
        foreach (var action in structure.Model.Linked.Actions)
        {
            stuck -= structure.SurelyEnabled(new StepFilter(action));
            scope.KeepOnly(stuck);
        }

        return stuck;
    }

    /// <summary>
    /// Shows that no system which the structure stands for can deadlock. It looks for a set of witnesses: views with an enabled action,
    /// the initial ones among them, such that after any step from one, the agents involved again show a witness. Every reachable state of
    /// every such system then has a witness among its views, even if others of its views are stuck.
    /// </summary>
    public static bool AreExcluded(Structure structure)
    {
        var bdd = structure.Bdd;

        // The views that cannot be witnesses: the stuck ones, and then those with a step after which no witness is left.
        var lost = Stuck(structure);
        if (lost.IsEmpty || structure is ConcreteSystem)
            return lost.IsEmpty;

        var scope = bdd.OpenScope();
        for (var before = bdd.False; lost != before && !lost.Intersects(structure.Initial);)
        {
            before = lost;
            lost |= structure.Reachable & (structure.Steps.AnyLocalMove?.Apply(before, Direction.Backward) ?? bdd.False);
            foreach (var transition in structure.Steps.Transitions)
            {
                // Views that are not reachable witness nothing either.
                var noWitness = transition.MovesOutsiders ? transition.Group!.AllViewsIn(before | !structure.Reachable) : before;
                lost |= structure.Reachable & transition.Apply(noWitness, Direction.Backward);
            }

            scope.KeepOnly(lost, before);
        }

        return !lost.Intersects(structure.Initial);
    }
}

using PiisDsl.Bdd;
using PiisDsl.Relations;
using PiisDsl.Structures;

namespace PiisDsl.Checking;

internal static class Deadlocks
{
    /// <summary>The deadlocks of a concrete system. Of an abstraction, a set that has every view of every deadlock.</summary>
    public static Diagram Stuck(Structure structure)
    {
        var scope = structure.Bdd.OpenScope();
        var stuck = structure.Reachable;
        var actions = structure.Model.TransitionSystem.Actions;
        foreach (var action in actions)
        {
            stuck -= structure.SurelyEnabled(new StepFilter(action));
            scope.KeepOnly(stuck);
        }

        // Whoever blocks a step in a deadlock is stuck too.
        return structure is ConcreteSystem ? stuck : new Narrowing(structure.Steps.Members, Moving).Narrow(stuck);

        Diagram Moving(GroupStates statesOf) =>
            structure.Bdd.Union(actions, action => structure.Steps.SurelyEnabled(new StepFilter(action), statesOf));
    }
}

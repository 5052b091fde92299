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
        foreach (var action in structure.Model.TransitionSystem.Actions)
        {
            stuck -= structure.SurelyEnabled(new StepFilter(action));
            scope.KeepOnly(stuck);
        }

        // Whoever blocks a step in a deadlock is stuck too.
        return structure is ConcreteSystem ? stuck : new Narrowing(structure.Steps.Members, Moving).Narrow(stuck);

        Diagram Moving(GroupStates statesOf)
        {
            var moving = structure.Bdd.False;
            foreach (var action in structure.Model.TransitionSystem.Actions)
                moving |= structure.Steps.SurelyEnabled(new StepFilter(action), statesOf);
            return moving;
        }
    }
}

using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Relations;
using PiisDsl.Structures;
using PiisDsl.Symbolic;
using PiisDsl.Traces;

namespace PiisDsl.Proofs;

internal static class ConcreteSystems
{
    /// <summary>Builds a system and lends it out, unless it can reach a fault, which is then thrown.</summary>
    public static void Use(ActiveModel model, int[] agents, Goal goal, Action<ConcreteSystem> use) => Explore(model, agents, goal, system =>
    {
        RequireNoFault(system, goal);
        use(system);
    });

    public static void RequireNoFault(ConcreteSystem system, Goal goal)
    {
        if (Faults.Reached(system, goal) is { IsEmpty: false } faulty)
        {
            system.Model.Job.Enter("finding the way to a fault");
            throw FaultFinder.Find(system, faulty, goal.Readings);
        }
    }

    /// <summary>Builds a system and lends it out, without a look at faults.</summary>
    /// <param name="ignoresFaults">The search may stop at a violation although a fault could lie beyond.</param>
    public static void Explore(ActiveModel model, int[] agents, Goal goal, Action<ConcreteSystem> use, bool ignoresFaults = false)
    {
        model.Job.Enter("finding the reachable states", Sizes.Total(agents));
        model.Job.WithDiagrams(bdd =>
        {
            var relations = ModelRelations.Create(bdd, model, Family.Exactly(agents), goal.ReservedLevels, goal.Readings);

            // Anything but one plain invariant is judged by all reachable states.
            bool mayStopEarly = relations.Steps.Transitions.Count > 0
                && goal is FormulaGoal { Sentence: { Body: AllPaths } sentence }
                && PlainInvariant.ClausesOf(sentence) is not null
                && (ignoresFaults || Faults.AreImpossible(relations, goal));
            use(ConcreteSystem.Explore(relations, mayStopEarly ? PlainViolations.Forbidden(relations, goal) : bdd.False));
        });
    }
}

using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Proofs;

/// <summary>Tracks the premises, actions and systems that play no part in a proof, since a goal may hold just for that.</summary>
internal sealed class Vacuity(LinkedModel model, Goal goal)
{
    public List<JointAction> IdleActions { get; } = [.. model.Actions];

    public List<Premise> IdlePremises { get; private set; } = goal is FormulaGoal formula ? [.. formula.Sentence.Premises] : [];

    /// <summary>The concrete systems that have no initial state.</summary>
    public List<int[]> EmptySystems { get; } = [];

    /// <summary>For a proof that never lists the reachable states, and so cannot tell what is idle.</summary>
    public void Dismiss()
    {
        IdleActions.Clear();
        IdlePremises.Clear();
    }

    /// <summary>Takes note of a counter abstraction on which the goal holds.</summary>
    public void Observe(CounterCheck check)
    {
        IdleActions.RemoveAll(check.Graph.FiredActions.Contains);
        IdlePremises = IdlePremises.FindAll(premise => !check.MayBeTrue(premise));
    }

    /// <summary>Takes note of a structure on which the goal holds.</summary>
    public void Observe(GoalCheck check)
    {
        var structure = check.Structure;
        IdleActions.RemoveAll(structure.Fires);
        if (structure.Initial.IsEmpty && structure.Order.Family.IsOneSystem)
            EmptySystems.Add(structure.Order.Family.Agents);
        foreach (var checker in check.Checkers)
        {
            IdlePremises.RemoveAll(premise =>
                checker.Refuting(premise.Negation).Intersects(premise.IsAtStartOnly ? structure.Initial : structure.Reachable));
        }
    }
}

using PiisDsl.Checking;
using PiisDsl.Counters;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Proofs;

/// <summary>The actions and premises that have played no part in a proof, since a goal may hold just for that.</summary>
internal sealed record Vacuity(List<JointAction> IdleActions, List<Premise> IdlePremises)
{
    /// <summary>For a proof that never lists the reachable states, and so cannot tell what is idle.</summary>
    public static readonly Vacuity Unknown = new([], []);

    /// <summary>Before anything has been checked.</summary>
    public static Vacuity Of(TransitionSystem model, Goal goal) =>
        new([.. model.Actions], goal is FormulaGoal formula ? [.. formula.Sentence.Premises] : []);

    /// <summary>The same for a model that differs only in its domains.</summary>
    public Vacuity On(TransitionSystem model) =>
        this with { IdleActions = [.. model.Actions.Where(action => IdleActions.Exists(IsLike(action)))] };

    public Vacuity Intersect(Vacuity other) =>
        new(IdleActions.FindAll(other.IdleActions.Contains), IdlePremises.FindAll(other.IdlePremises.Contains));

    /// <summary>What is still idle after a counter abstraction on which the goal holds.</summary>
    public Vacuity After(CounterCheck check) => new(
        IdleActions.FindAll(action => !check.Graph.FiredActions.Contains(action)),
        IdlePremises.FindAll(premise => !check.MayBeTrue(premise)));

    /// <summary>What is still idle after a structure on which the goal holds.</summary>
    public Vacuity After(GoalCheck check)
    {
        var structure = check.Structure;
        return new(IdleActions.FindAll(action => !structure.Fires(action)), IdlePremises.FindAll(premise => !IsTrueSomewhere(premise)));

        bool IsTrueSomewhere(Premise premise) => check.Checkers.Exists(
            checker => checker.Refuting(premise.Negation).Intersects(premise.IsAtStartOnly ? structure.Initial : structure.Reachable));
    }

    static Predicate<JointAction> IsLike(JointAction action) =>
        other => (other.Owner, other.Routine, other.Name) == (action.Owner, action.Routine, action.Name);
}

using PiisDsl.Structures;

namespace PiisDsl.Checking;

/// <summary>One goal, checked on one structure.</summary>
/// <param name="Checkers">For a formula, one for each instance, up to the first that violates it.</param>
internal sealed record GoalCheck(Structure Structure, Goal Goal, bool Holds, List<Checker> Checkers)
{
    /// <param name="withSyncFairness">False treats every sync action as optional.</param>
    public static GoalCheck Run(Structure structure, Goal goal, bool withSyncFairness) => goal switch
    {
        FormulaGoal formula => Run(structure, formula, withSyncFairness),
        DeadlockGoal deadlock => Run(structure, deadlock),
        _ => throw new ArgumentOutOfRangeException(nameof(goal)),
    };

    static GoalCheck Run(Structure structure, DeadlockGoal goal)
    {
        structure.Model.Job.Enter("looking for deadlocks");
        return new GoalCheck(structure, goal, SomeView.Avoids(structure, Deadlocks.Stuck(structure)), []);
    }

    static GoalCheck Run(Structure structure, FormulaGoal goal, bool withSyncFairness)
    {
        structure.Model.Job.Enter("checking the formula");
        var shared = new Checker.Shared(structure, goal.Sentence, () => goal.Fair ? FairnessUnit.All(structure, withSyncFairness) : []);
        var checkers = new List<Checker>();
        foreach (var checker in shared.Checkers)
        {
            checkers.Add(checker);
            if (!checker.HoldsInitially(checker.Sentence.Body))
                return new GoalCheck(structure, goal, Holds: false, checkers);
        }

        return new GoalCheck(structure, goal, Holds: true, checkers);
    }
}

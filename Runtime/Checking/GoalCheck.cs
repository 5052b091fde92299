using PiisDsl.Structures;

namespace PiisDsl.Checking;

/// <summary>One goal, checked on one structure.</summary>
/// <param name="Checkers">For a formula, one for each placement of its variables, up to the first that violates it.</param>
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
        return new GoalCheck(structure, goal, Deadlocks.AreExcluded(structure), []);
    }

    static GoalCheck Run(Structure structure, FormulaGoal goal, bool withSyncFairness)
    {
        structure.Model.Job.Enter("checking the formula");
        List<FairnessUnit>? units = goal.Fair ? null : [];
        var checkers = new List<Checker>();
        foreach (var sentence in Placements.Of(goal.Sentence, structure.Order.Population))
        {
            var atoms = new Atoms(structure.Atoms, structure.Order, sentence);
            checkers.Add(new Checker(structure, sentence, atoms, () => units ??= FairnessUnit.All(structure, withSyncFairness)));
            if (!checkers[^1].HoldsInitially(sentence.Body))
                return new GoalCheck(structure, goal, Holds: false, checkers);
        }

        return new GoalCheck(structure, goal, Holds: true, checkers);
    }
}

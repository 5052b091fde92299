using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Joins a guard and assignments into one diagram.</summary>
internal static class Conjunctions
{
    /// <summary>The next states that the assignments give where the guard holds.</summary>
    /// <param name="forgotten">Choices to quantify away, each as soon as no further assignment mentions it.</param>
    public static Diagram Relation(Diagram guard, List<Assignment> assignments, ChoiceVariables? forgotten) =>
        Join(guard, assignments, distance: 1, forgotten);

    /// <summary>The states that the assignments give where the guard holds.</summary>
    public static Diagram States(Diagram guard, List<Assignment> assignments, ChoiceVariables forgotten) =>
        Join(guard, assignments, distance: 0, forgotten);

    static Diagram Join(Diagram guard, List<Assignment> assignments, int distance, ChoiceVariables? forgotten)
    {
        var bdd = guard.Manager;
        var scope = bdd.OpenScope();
        int[] lastUses = forgotten is null ? [] : LastUses(bdd, assignments, forgotten);
        var joined = guard;
        for (int index = assignments.Count - 1; index >= 0 && !joined.IsEmpty; index--)
        {
            var (level, value) = assignments[index];
            var done = new List<int>();
            for (int bit = 0; bit < lastUses.Length; bit++)
            {
                if (lastUses[bit] == index)
                    done.Add(forgotten!.Levels[bit]);
            }

            joined = bdd.AndExists(joined, !(bdd.Variable(level + distance) ^ value), bdd.Cube(done.ToArray()));
            scope.KeepOnly(joined);
        }

        return scope.Close(forgotten?.Forget(joined) ?? joined);
    }

    /// <summary>For each bit of the choices, the first assignment that mentions it, which is joined last; -1 if none does.</summary>
    static int[] LastUses(BddManager bdd, List<Assignment> assignments, ChoiceVariables choices)
    {
        int[] lastUses = new int[choices.Levels.Length];
        for (int bit = 0; bit < lastUses.Length; bit++)
            lastUses[bit] = -1;
        for (int index = assignments.Count - 1; index >= 0 && lastUses.Length > 0; index--)
        {
            bool[] isMentioned = bdd.Support(assignments[index].Value, choices.End);
            for (int bit = 0; bit < lastUses.Length; bit++)
                lastUses[bit] = isMentioned[choices.Levels[bit]] ? index : lastUses[bit];
        }

        return lastUses;
    }
}

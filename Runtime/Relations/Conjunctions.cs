using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Joins a guard and assignments into one diagram.</summary>
internal static class Conjunctions
{
    const int LeastAssignmentsToSplit = 16;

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
        if (guard.IsEmpty)
            return guard;
        var users = forgotten is null ? [] : UsersOfChoices(bdd, assignments, forgotten);
        if (Selector(users) is { } selector)
            return JoinCases(guard, assignments, distance, forgotten!, forgotten!.Levels[selector]);

        var scope = bdd.OpenScope();
        var joined = guard;
        for (int index = assignments.Count - 1; index >= 0 && !joined.IsEmpty; index--)
        {
            var (level, value) = assignments[index];
            var done = new List<int>();
            for (int bit = 0; bit < users.Length; bit++)
            {
                if (users[bit] is [var joinedLast, ..] && joinedLast == index)
                    done.Add(forgotten!.Levels[bit]);
            }

            joined = bdd.AndExists(joined, !(bdd.Variable(level + distance) ^ value), bdd.Cube(done.ToArray()));
            scope.KeepOnly(joined);
        }

        return scope.Close(forgotten?.Forget(joined) ?? joined);
    }

    /// <summary>
    /// A bit of the choices on which all of many assignments depend, as on an array's index. It could be forgotten only at the very end.
    /// </summary>
    static int? Selector(List<int>[] users)
    {
        var all = new HashSet<int>();
        foreach (var ofBit in users)
            all.UnionWith(ofBit);
        int selector = Array.FindIndex(users, ofBit => ofBit.Count == all.Count);
        return all.Count >= LeastAssignmentsToSplit && selector >= 0 ? selector : null;
    }

    static Diagram JoinCases(Diagram guard, List<Assignment> assignments, int distance, ChoiceVariables forgotten, int level)
    {
        var bdd = guard.Manager;
        var scope = bdd.OpenScope();
        var bit = bdd.Variable(level);
        return scope.Close(JoinWhere(bit) | JoinWhere(!bit));

        Diagram JoinWhere(Diagram literal) => Join(
            bdd.AndExists(guard, literal, bit),
            assignments.ConvertAll(assignment => assignment with { Value = bdd.AndExists(assignment.Value, literal, bit) }),
            distance,
            forgotten);
    }

    /// <summary>For each bit of the choices, the assignments that mention it, in their order.</summary>
    static List<int>[] UsersOfChoices(BddManager bdd, List<Assignment> assignments, ChoiceVariables choices)
    {
        var users = Array.ConvertAll(choices.Levels, _ => new List<int>());
        for (int index = 0; index < assignments.Count && users.Length > 0; index++)
        {
            bool[] isMentioned = bdd.Support(assignments[index].Value, choices.End);
            for (int bit = 0; bit < users.Length; bit++)
            {
                if (isMentioned[choices.Levels[bit]])
                    users[bit].Add(index);
            }
        }

        return users;
    }
}

using PiisDsl.Language.Tables;

namespace PiisDsl.Exports;

/// <summary>A field has one of some values, given by their codes in rising order.</summary>
internal sealed record FieldTest(int Field, ulong[] Codes);

/// <summary>The states that pass all of some tests, and what they have in common.</summary>
internal sealed record StateClass<T>(FieldTest[] Tests, T Outcome);

/// <summary>Turns lists of local states back into short conditions on fields. States that are not listed may fall on either side.</summary>
internal sealed class StateClassifier(StateLayout layout, ulong[] states)
{
    /// <summary>Finds what a group of states has in common; false if they must be told apart.</summary>
    public delegate bool Judge<T>(int[] group, out T outcome);

    public StateLayout Layout => layout;

    public ulong Code(int state, int field) => layout.Code(states[state], field);

    /// <summary>Alternatives, each a list of tests, that the members pass and the component's other states do not.</summary>
    public FieldTest[][] Describe(IEnumerable<int> members)
    {
        var inside = members.ToHashSet();
        var classes = Classify([.. Enumerable.Range(0, states.Length)], (int[] group, out bool isInside) =>
        {
            int count = group.Count(inside.Contains);
            isInside = count > 0;
            return count == 0 || count == group.Length;
        });
        return [.. classes.Where(found => found.Outcome).Select(found => found.Tests)];
    }

    /// <summary>Splits states by their fields until the judge accepts each group. It must accept any single state.</summary>
    public IEnumerable<StateClass<T>> Classify<T>(int[] group, Judge<T> judge)
    {
        var fields = Enumerable.Range(0, layout.Fields.Count).ToList();
        ulong ignored = 0;
        foreach (int field in fields.ToArray())
        {
            ulong bits = layout.Code(ulong.MaxValue, field) << layout.Shift(field);
            if (group.GroupBy(state => states[state] & ~(ignored | bits)).All(alike => judge([.. alike], out _)))
            {
                ignored |= bits;
                fields.Remove(field);
            }
        }

        return judge(group, out var outcome) ? [new StateClass<T>([], outcome)] : Split(group, fields, judge);
    }

    // A decision tree: the field that settles the most states is tested first.
    IEnumerable<StateClass<T>> Split<T>(int[] group, List<int> fields, Judge<T> judge)
    {
        var (field, branches) = fields
            .Select(candidate => (candidate, Branches: Branches(group, candidate, judge)))
            .Where(split => split.Branches.Length > 1)
            .MaxBy(split => split.Branches.Sum(branch => branch.IsSettled ? branch.States.Length : 0));
        var settled =
            from branch in branches
            where branch.IsSettled
            group branch.Code by branch.Outcome into alike
            select new StateClass<T>([new FieldTest(field, [.. alike])], alike.Key);
        var deeper =
            from branch in branches
            where !branch.IsSettled
            from found in Split(branch.States, fields, judge)
            select found with { Tests = [new FieldTest(field, [branch.Code]), .. found.Tests] };
        return settled.Concat(deeper);
    }

    (ulong Code, int[] States, bool IsSettled, T Outcome)[] Branches<T>(int[] group, int field, Judge<T> judge) =>
    [
        .. group.GroupBy(state => Code(state, field)).OrderBy(alike => alike.Key).Select(alike =>
        {
            int[] members = [.. alike];
            return (alike.Key, members, judge(members, out var outcome), outcome);
        }),
    ];
}

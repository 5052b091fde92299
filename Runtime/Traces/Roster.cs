using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Traces;

/// <summary>
/// The members of one concrete system and the local states that its traces mention, by number. It has no tie to diagrams.
/// </summary>
/// <param name="states">By component.</param>
internal sealed class Roster(Behaviour behaviour, int[] agents, LocalStates[] states)
{
    const int ShortestRange = 3;

    public Roster(Behaviour behaviour, int[] agents)
        : this(behaviour, agents, [.. Enumerable.Range(0, behaviour.Shape.ComponentCount).Select(_ => new LocalStates())])
    {
    }

    public Behaviour Behaviour => behaviour;

    public Population Population { get; } = new(behaviour.Shape, agents);

    /// <summary>The number of agents of each template.</summary>
    public int[] Agents => Population.Agents;

    public int? Environment => Population.Environment;

    public int Count => Population.Count;

    /// <summary>A system of another size, whose local states have the same numbers.</summary>
    public Roster Resize(int[] agents) => new(Behaviour, agents, states);

    public ComponentShape ShapeOf(int member) => Population.ShapeOf(member);

    public long?[] ValuesOf(int member, int state) => states[Population.ComponentOf(member)][state];

    public long?[][] ValuesOf(int[] state) => [.. state.Select((local, member) => ValuesOf(member, local))];

    public int[] NumbersOf(long?[][] state)
    {
        int[] numbers = new int[state.Length];
        for (int member = 0; member < numbers.Length; member++)
            numbers[member] = states[Population.ComponentOf(member)].Add(state[member]);
        return numbers;
    }

    public string NameOf(int member) => Population.NameOf(member);

    /// <summary>"Robot 1, Robot 2", with a longer sequence shortened to "Robot 1..30". The members ascend.</summary>
    public string NameOf(IReadOnlyList<int> members)
    {
        var names = new List<string>();
        for (int first = 0, length; first < members.Count; first += length)
        {
            length = 1;
            while (first + length < members.Count && AreNeighbours(members[first + length - 1], members[first + length]))
                length++;
            if (length < ShortestRange)
                length = 1;
            string name = NameOf(members[first]);
            names.Add(length == 1 ? name : $"{name}..{Population.NumberOf(members[first]) + length}");
        }

        return string.Join(", ", names);

        bool AreNeighbours(int member, int next) => next == member + 1 && Population.ComponentOf(next) == Population.ComponentOf(member);
    }

    public int MemberOf(Variable variable) => Population.MemberOf(variable.Template, variable.Agent);

    /// <summary>The fields that reports show. A collection is one.</summary>
    public IEnumerable<int> ShownFields(int member) => StateText.ShownFields(Behaviour.Shape.Component(Population.ComponentOf(member)));

    /// <summary>Whether a field exists in one of a member's local states. A place in a queue need not.</summary>
    public bool IsPresent(int member, int state, int field) =>
        IsCollection(member, field) ? TextOf(member, state).Has(field) : ShapeOf(member).IsPresent(field, ValuesOf(member, state));

    /// <summary>The value of a member's field in one of its local states.</summary>
    public string FormatField(int member, int state, int field) =>
        !IsPresent(member, state, field) ? "none"
        : IsCollection(member, field) ? TextOf(member, state).ValueOf(field)
        : Population.Format(ShapeOf(member).Fields[field].Domain, ValuesOf(member, state)[field]);

    public string FormatState(int member, int state) => Population.FormatState(member, ValuesOf(member, state));

    /// <summary>The shown fields in which two of a member's local states differ.</summary>
    public IEnumerable<int> ChangedFields(int member, int from, int to) => ShownFields(member).Where(field => IsCollection(member, field)
        ? FormatField(member, from, field) != FormatField(member, to, field)
        : ValuesOf(member, from)[field] != ValuesOf(member, to)[field] || IsPresent(member, from, field) != IsPresent(member, to, field));

    /// <summary>What a step adds to a collection and removes from it: "+= {Node 1}". It is empty for any other change.</summary>
    public List<string> Differences(Update update, int field)
    {
        var (member, from, to) = update;
        if (!IsCollection(member, field))
            return [];
        List<string> before = TextOf(member, from).ItemsOf(field), added = TextOf(member, to).ItemsOf(field);
        var removed = before.FindAll(item => !added.Remove(item));
        return [.. new[] { (Sign: "-=", Items: removed), (Sign: "+=", Items: added) }
            .Where(change => change.Items.Count > 0)
            .Select(change => $"{change.Sign} {TextOf(member, to).Enclose(field, change.Items)}")];
    }

    bool IsCollection(int member, int field) =>
        Behaviour.Shape.Component(Population.ComponentOf(member)).Fields is var declared && field < declared.Count
            && declared[field].Collection is not null;

    StateText TextOf(int member, int state) => new(Population, member, ValuesOf(member, state));
}

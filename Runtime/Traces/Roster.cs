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

    /// <summary>Whether a field exists in one of a member's local states. A place in a queue need not.</summary>
    public bool IsPresent(int member, int state, int field) => ShapeOf(member).IsPresent(field, ValuesOf(member, state));

    /// <summary>The value of a member's field in one of its local states.</summary>
    public string FormatField(int member, int state, int field) =>
        IsPresent(member, state, field) ? Population.Format(ShapeOf(member).Fields[field].Domain, ValuesOf(member, state)[field]) : "none";

    public string FormatState(int member, int state) => Population.FormatState(member, ValuesOf(member, state));

    /// <summary>The fields in which two of a member's local states differ.</summary>
    public IEnumerable<int> ChangedFields(int member, int from, int to)
    {
        var (before, after) = (ValuesOf(member, from), ValuesOf(member, to));
        return Enumerable.Range(0, before.Length)
            .Where(field => before[field] != after[field] || IsPresent(member, from, field) != IsPresent(member, to, field));
    }
}

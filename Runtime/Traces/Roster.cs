using PiisDsl.Language.Formulas;
using PiisDsl.Systems;

namespace PiisDsl.Traces;

/// <summary>The members of one concrete system, numbered as a <see cref="Seating"/> numbers them, but with no tie to diagrams.</summary>
internal sealed class Roster
{
    const int ShortestRange = 3;

    readonly int[] components;
    readonly int[] firstMembers;

    public Roster(TabulatedModel model, int[] agents)
    {
        (Model, Agents) = (model, agents);
        Environment = model.Shape.Environment is null ? null : 0;
        int[] environment = Environment is null ? [] : [model.Shape.EnvironmentIndex];
        components = [.. environment, .. agents.SelectMany((count, template) => Enumerable.Repeat(template, count))];
        firstMembers = [.. Enumerable.Range(0, model.Components.Length).Select(component => Array.IndexOf(components, component))];
    }

    public TabulatedModel Model { get; }

    /// <summary>The number of agents of each template.</summary>
    public int[] Agents { get; }

    public int? Environment { get; }

    public int Count => components.Length;

    public int ComponentIndexOf(int member) => components[member];

    /// <summary>Which agent of its template a member is, from 0.</summary>
    public int NumberOf(int member) => member - firstMembers[components[member]];

    public TabulatedComponent ComponentOf(int member) => Model.Components[components[member]];

    /// <summary>"Robot 1", or the environment's type.</summary>
    public string NameOf(int member) => ComponentOf(member).Shape.Name + (member == Environment ? "" : $" {NumberOf(member) + 1}");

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
            names.Add(length == 1 ? name : $"{name}..{NumberOf(members[first]) + length}");
        }

        return string.Join(", ", names);

        bool AreNeighbours(int member, int next) => next == member + 1 && components[next] == components[member];
    }

    public int MemberOf(int component, int number) => firstMembers[component] + number;

    public int MemberOf(Variable variable) => MemberOf(variable.Template, variable.Agent);

    public int MemberOf(Reading reading, Sentence sentence) =>
        reading.Variable == Reading.Environment ? Environment.GetValueOrDefault() : MemberOf(sentence.Variables[reading.Variable]);

    /// <summary>The value of a member's field in one of its local states.</summary>
    public string FormatField(int member, int state, int field) =>
        ComponentOf(member).Layout.FormatValue(ComponentOf(member).Table.States[state], field);

    public string FormatState(int member, int state) => ComponentOf(member).Layout.Format(ComponentOf(member).Table.States[state]);

    /// <summary>The fields in which two of a member's local states differ.</summary>
    public IEnumerable<int> ChangedFields(int member, int from, int to)
    {
        var (layout, states) = (ComponentOf(member).Layout, ComponentOf(member).Table.States);
        return Enumerable.Range(0, layout.Fields.Count).Where(field => layout.Code(states[from], field) != layout.Code(states[to], field));
    }
}

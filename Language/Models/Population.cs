using PiisDsl.Language.Programs;

namespace PiisDsl.Language.Models;

/// <summary>Numbers the members of one system: the environment if there is one, then the agents template by template.</summary>
internal sealed class Population : IPresent
{
    readonly int[] components;
    readonly int[] firstMembers;
    readonly EntryTable?[] entries;
    readonly ComponentShape?[] expanded;

    /// <param name="agents">The number of agents of each template.</param>
    public Population(ModelShape shape, int[] agents)
    {
        Shape = shape;
        Agents = agents;
        firstMembers = new int[shape.ComponentCount];
        entries = new EntryTable?[shape.ComponentCount];
        expanded = new ComponentShape?[shape.ComponentCount];
        var members = new List<int>();
        if (shape.Environment is not null)
            members.Add(shape.EnvironmentIndex);
        for (int template = 0; template < agents.Length; template++)
        {
            firstMembers[template] = members.Count;
            for (int number = 0; number < agents[template]; number++)
                members.Add(template);
        }

        components = members.ToArray();
    }

    public ModelShape Shape { get; }

    public int[] Agents { get; }

    public int Count => components.Length;

    public int? Environment => Shape.Environment is null ? null : 0;

    public int ComponentOf(int member) => components[member];

    /// <summary>It has a field for each entry that the member has in this system, after the declared ones.</summary>
    public ComponentShape ShapeOf(int member) => expanded[components[member]] ??= Expand(components[member]);

    public EntryTable EntriesOf(int component) => entries[component] ??= new EntryTable(Shape, component, this);

    /// <summary>The entries of all members together.</summary>
    public long CountEntries() => Shape.HasKeyedFields ? components.Sum(component => (long)EntriesOf(component).Count) : 0;

    /// <summary>Which agent of its template a member is, from 0. That is also its place in a topology.</summary>
    public int NumberOf(int member) => member - firstMembers[components[member]];

    public int MemberOf(int component, int number) => firstMembers[component] + number;

    public int[] AgentsOf(int template)
    {
        int[] members = new int[Agents[template]];
        for (int number = 0; number < members.Length; number++)
            members[number] = MemberOf(template, number);
        return members;
    }

    /// <summary>"Robot 1", or the environment's type.</summary>
    public string NameOf(int member) =>
        Shape.Component(components[member]).Name + (member == Environment ? "" : $" {NumberOf(member) + 1}");

    /// <summary>A value as a report shows it, with an agent by its name.</summary>
    public string Format(Domain domain, long? value) =>
        domain.IsReference && value is { } member ? NameOf((int)member) : domain.Format(value);

    /// <summary>The fields that exist in a member's state: "position = 2, moved = true".</summary>
    public string FormatState(int member, long?[] state) => string.Join(", ", new StateText(this, member, state).Fields());

    public int? Next(int member) => Neighbour(member, 1);

    public int? Previous(int member) => Neighbour(member, -1);

    public long? FactOf(AgentFact fact, int member) => fact switch
    {
        AgentFact.Template => components[member],
        AgentFact.Next => Next(member),
        AgentFact.Previous => Previous(member),
        AgentFact.IsFirst => NumberOf(member) == 0 ? 1 : 0,
        _ => throw new ArgumentOutOfRangeException(nameof(fact)),
    };

    ComponentShape Expand(int component) =>
        Shape.Component(component).HasKeyedFields ? EntriesOf(component).Expand(Format) : Shape.Component(component);

    int? Neighbour(int member, int distance)
    {
        int template = components[member];
        int count = Agents[template];
        int place = NumberOf(member) + distance;
        if (Shape.Templates[template].Arrangement == Arrangement.Ring)
            place = (place + count) % count;
        return place >= 0 && place < count ? MemberOf(template, place) : null;
    }
}

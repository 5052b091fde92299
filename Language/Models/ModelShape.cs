namespace PiisDsl.Language.Models;

/// <summary>The templates of a model and its environment. Components are numbered: templates first, the environment last.</summary>
internal sealed record ModelShape(string Name, ValueList<ComponentShape> Templates, ComponentShape? Environment)
{
    /// <summary>Its lists have no items, only summaries. Proofs use that, since a list can be longer than any view.</summary>
    public bool SummarisesLists { get; init; }

    /// <summary>An async method chooses an agent. Only a shape that still lacks the steps of its methods has to say so.</summary>
    public bool ChoosesAgents { get; init; }

    public int EnvironmentIndex => Templates.Count;

    public int ComponentCount => Templates.Count + (Environment is null ? 0 : 1);

    public IEnumerable<ComponentShape> Components => Environment is null ? Templates : Templates.Append(Environment);

    /// <summary>Some component refers to agents, so a step cannot be described by one member and the environment alone.</summary>
    public bool RefersToAgents =>
        ChoosesAgents || Environment?.RefersToAgents == true || Templates.FindIndex(template => template.RefersToAgents) >= 0;

    /// <summary>The agents of some template stand in a line or a ring, and so are not interchangeable.</summary>
    public bool HasTopology => Templates.FindIndex(template => template.HasTopology) >= 0;

    public bool HasGuids => Components.Any(component => component.HasGuids);

    public bool HasKeyedFields => Environment?.HasKeyedFields == true || Templates.FindIndex(template => template.HasKeyedFields) >= 0;

    /// <summary>The most agents that the keys of one entry name.</summary>
    public int MostAgentsInKeys =>
        Components.SelectMany(owner => owner.Fields).Select(member => member.Keys.Count(key => key.Domain.IsReference)).DefaultIfEmpty()
            .Max();

    /// <summary>The templates whose agents are values of a domain. Even for a reference, a model may have none.</summary>
    public int[] TemplatesOf(Domain domain) => domain is ReferenceDomain reference
        ? [.. Enumerable.Range(0, Templates.Count).Where(template => Templates[template].TypeNames.Contains(reference.TypeName))]
        : [];

    public ComponentShape Component(int index) => index < Templates.Count ? Templates[index] : Environment!;
}

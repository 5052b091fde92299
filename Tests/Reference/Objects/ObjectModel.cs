using System.Reflection;

namespace PiisDsl.Tests.Reference.Objects;

/// <summary>A template or composition as reflection sees it. It uses nothing of the generator or the checker.</summary>
internal sealed class ObjectModel
{
    public ObjectModel(Type type)
    {
        var listed = type.GetCustomAttribute<CompositionAttribute>()?.Templates ?? [type];
        Templates = [.. listed.Where(part => part.IsDefined(typeof(TemplateAttribute), false)).Select(part => new ObjectComponent(part))];
        var taken = Templates.SelectMany(template => template.Methods).SelectMany(method => method.GetParameters());
        var environment = listed.Concat(taken.Select(parameter => parameter.ParameterType)).FirstOrDefault(IsEnvironment);
        Environment = environment is null ? null : new ObjectComponent(environment);
    }

    public ObjectComponent[] Templates { get; }

    public ObjectComponent? Environment { get; }

    public static bool IsEnvironment(Type type) => type.IsDefined(typeof(EnvironmentAttribute), inherit: false);

    /// <summary>Every system with so many agents in all that has an agent for each variable.</summary>
    public IEnumerable<int[]> Sizes(int agents, string? formula = null)
    {
        var variables = ClaimParser.Parse(formula ?? "true").Variables;
        int[] smallest = [.. Templates.Select(template => Math.Max(1, variables.Count(variable => template.IsNamed(variable.Template))))];
        return Splits.Of(agents, smallest)
            .Where(sizes => sizes.Zip(Templates).All(pair => (pair.Second.Instances ?? pair.First) == pair.First));
    }
}

/// <summary>A template or an environment, with all that it inherits.</summary>
internal sealed class ObjectComponent
{
    public ObjectComponent(Type type)
    {
        Type = type;
        var methods = Members.Of(type).OfType<MethodInfo>().Where(method => !method.IsStatic)
            .DistinctBy(method => method.GetBaseDefinition());
        Methods = [.. methods.Where(method => method.GetCustomAttributes().Any(IsRoutine))];
        var options = Members.Hierarchy(type).Select(level => level.GetCustomAttribute<TemplateAttribute>()).OfType<TemplateAttribute>();
        Topology = options.Select(option => option.Topology).FirstOrDefault(topology => topology != Topology.None);
        Instances = options.Select(option => (int?)option.Instances).FirstOrDefault(instances => instances > 0);
    }

    public Type Type { get; }

    public MethodInfo[] Methods { get; }

    public Topology Topology { get; }

    public int? Instances { get; }

    /// <param name="name">Null stands for any template.</param>
    public bool IsNamed(string? name) => name is null || name == Type.Name;

    public IEnumerable<(MethodInfo Method, T Attribute)> With<T>()
        where T : Attribute =>
        Methods.SelectMany(method => method.GetCustomAttributes<T>(), (method, attribute) => (method, attribute));

    static bool IsRoutine(Attribute attribute) =>
        attribute is AsyncAttribute or SyncAttribute or OnOthersAttribute or OnPartnerAttribute or InitialAttribute;
}

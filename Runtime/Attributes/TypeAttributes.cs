namespace PiisDsl;

/// <summary>
/// Marks a partial class, record or struct as one agent of a system that has any number of them.
/// Its instance fields and auto-properties are its state, and <c>new()</c> gives the initial one.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class TemplateAttribute : Attribute
{
    /// <summary>
    /// Puts the agents in a fixed order, and gives the class <c>Next</c>, <c>Previous</c>, <c>IsFirst</c> and <c>&lt;</c>.
    /// </summary>
    public Topology Topology { get; set; }

    /// <summary>Fixes the number of these agents in every system. By default there are any number of them.</summary>
    public int Instances { get; set; }
}

/// <summary>Marks a partial type as the one instance that all agents share. An action reaches it through a parameter.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class EnvironmentAttribute : Attribute;

/// <summary>Marks a partial class as a system of several templates, with one or more agents of each. The class carries the specs.</summary>
/// <param name="templates">The templates. The environment may be listed too, and must be if no action or handler names it.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class CompositionAttribute(params Type[] templates) : Attribute
{
    /// <summary>The composed types.</summary>
    public IReadOnlyList<Type> Templates { get; } = templates;
}

/// <summary>Makes a test in this assembly of each spec of a template or composition in another.</summary>
/// <param name="models">The templates and compositions.</param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
public sealed class VerifySpecsAttribute(params Type[] models) : Attribute
{
    /// <summary>The types whose specs become tests.</summary>
    public IReadOnlyList<Type> Models { get; } = models;
}

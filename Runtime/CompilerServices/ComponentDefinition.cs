using System.ComponentModel;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. Lists what a template or environment declares. Actions and handlers share one numbering.</summary>
/// <param name="name">The type's name, as formulas and reports write it.</param>
/// <param name="createMachine">Makes a machine for the type.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ComponentDefinition(string name, Func<Machine> createMachine)
{
    readonly List<Member> fields = [];
    readonly List<Member> propositions = [];
    readonly List<Routine> routines = [];
    readonly List<NamedConstant> constants = [];
    string[] typeNames = [];
    Topology topology;
    int? instances;

    internal Func<Machine> CreateMachine { get; } = createMachine;

    /// <summary>Adds a part of the state.</summary>
    public ComponentDefinition Field(string name, ValueSet values) => Add(fields, new Member(name, values.Domain));

    /// <summary>Says that the field added last exists only while an earlier one does and has one of these values.</summary>
    public ComponentDefinition PresentWhen(int field, params long[] values) =>
        ChangeLast(fields, fields[^1] with { Presence = new Presence(field, new(values)) });

    /// <summary>Says that an agent does not see the field added last.</summary>
    public ComponentDefinition Hidden() => ChangeLast(fields, fields[^1] with { IsHidden = true });

    /// <summary>Says that all agents see the environment's field added last.</summary>
    public ComponentDefinition Visible() => ChangeLast(fields, fields[^1] with { IsVisible = true });

    /// <summary>Adds a key to the field or, once there are propositions, to the proposition that was added last.</summary>
    public ComponentDefinition Key(string name, ValueSet values)
    {
        var members = propositions.Count > 0 ? propositions : fields;
        return ChangeLast(members, members[^1] with { Keys = new([.. members[^1].Keys, new Member(name, values.Domain)]) });
    }

    /// <summary>Says that the field added last is the first of so many that make up a collection.</summary>
    /// <param name="kind">0 for a set, 1 for a dictionary and 2 for a list.</param>
    /// <param name="summary">How many of them, the last, are the summary of a list.</param>
    public ComponentDefinition Collection(int kind, int width, int summary) =>
        ChangeLast(fields, fields[^1] with { Collection = new Collection((CollectionKind)kind, width, summary) });

    /// <summary>Adds a constant that formulas may name.</summary>
    public ComponentDefinition Constant(string name, ValueSet values, long value) =>
        Add(constants, new NamedConstant(name, values.Domain, value));

    /// <summary>Gives the dotted names of a template's class and of its bases, and the options of its attribute.</summary>
    public ComponentDefinition Class(string[] typeNames, Topology topology, int instances)
    {
        this.typeNames = typeNames;
        this.topology = topology;
        this.instances = instances == 0 ? null : instances;
        return this;
    }

    /// <summary>Adds the initial method, which is numbered with the actions and handlers.</summary>
    public ComponentDefinition Initial(string name) => AddAction(name, RoutineKind.Initial, optional: false, usesEnvironment: false);

    /// <summary>Adds something that formulas may name. A field that they may name is added here as well.</summary>
    public ComponentDefinition Proposition(string name, ValueSet values) => Add(propositions, new Member(name, values.Domain));

    /// <summary>Adds an async action.</summary>
    public ComponentDefinition Async(string name, bool optional = false, bool usesEnvironment = false) =>
        AddAction(name, RoutineKind.Async, optional, usesEnvironment);

    /// <summary>Adds a sync action.</summary>
    public ComponentDefinition Sync(string name, bool optional = false, bool usesEnvironment = false) =>
        AddAction(name, RoutineKind.Sync, optional, usesEnvironment);

    /// <summary>Adds a broadcast handler of an action. <paramref name="owner"/> names the action's type, if the source does.</summary>
    public ComponentDefinition OnOthers(string name, string action, string? owner = null) =>
        AddHandler(name, RoutineKind.OnOthers, action, owner);

    /// <summary>Adds a rendezvous handler of an action. <paramref name="owner"/> names the action's type, if the source does.</summary>
    public ComponentDefinition OnPartner(string name, string action, string? owner = null) =>
        AddHandler(name, RoutineKind.OnPartner, action, owner);

    /// <summary>Adds a choice parameter to the action or handler that was added last.</summary>
    public ComponentDefinition Choice(string name, ValueSet values) =>
        ChangeLast(routines, routines[^1] with { Choices = new([.. routines[^1].Choices, new Member(name, values.Domain)]) });

    /// <summary>Adds an agent parameter to the routine that was added last. Its argument follows those of all choices.</summary>
    public ComponentDefinition Agent(string name, ValueSet agents) =>
        ChangeLast(routines, routines[^1] with { Agents = new([.. routines[^1].Agents, new Member(name, agents.Domain)]) });

    /// <summary>Says that the first so many agent parameters of the routine added last are parts of choices.</summary>
    public ComponentDefinition ChosenAgents(int count) => ChangeLast(routines, routines[^1] with { ChosenAgents = count });

    /// <summary>Says that the routine added last takes an <see cref="Others{T}"/>.</summary>
    public ComponentDefinition TakesOthers() => ChangeLast(routines, routines[^1] with { UsesOthers = true });

    /// <summary>Says that the action added last is strongly fair.</summary>
    public ComponentDefinition Strong() => ChangeLast(routines, routines[^1] with { IsStrong = true });

    /// <summary>Says that a routine is one step of an async method, and where that starts.</summary>
    /// <param name="routine">The action itself for the first step. Each later one is a routine that the machine does not know.</param>
    /// <param name="field">Holds the place in the method. Neither it nor any later field is known to the machine.</param>
    /// <param name="place">Its value before the step, which is 0 for the first.</param>
    /// <param name="source">The text of the line.</param>
    public ComponentDefinition Place(int routine, int field, int place, string method, string file, int line, string source)
    {
        routines[routine] = routines[routine] with { Place = new MethodPlace(field, place, method, file, line, source) };
        return this;
    }

    internal ComponentShape ToShape() => new ComponentShape(name, new([.. fields]), new([.. propositions]), new([.. routines]))
    {
        TypeNames = new(typeNames),
        Constants = new(constants.ToArray()),
        Arrangement = (Arrangement)topology,
        Instances = instances,
    }.WithElements();

    ComponentDefinition ChangeLast<T>(List<T> list, T item)
    {
        list[^1] = item;
        return this;
    }

    ComponentDefinition AddAction(string name, RoutineKind kind, bool optional, bool usesEnvironment) =>
        Add(routines, new Routine(name, kind, ValueList<Member>.Empty) { IsOptional = optional, UsesEnvironment = usesEnvironment });

    ComponentDefinition AddHandler(string name, RoutineKind kind, string action, string? owner) =>
        Add(routines, new Routine(name, kind, ValueList<Member>.Empty) { TargetAction = action, TargetOwner = owner });

    ComponentDefinition Add<T>(List<T> list, T item)
    {
        list.Add(item);
        return this;
    }
}

using System.ComponentModel;
using PiisDsl.Language;
using PiisDsl.Language.Models;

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

    internal Func<Machine> CreateMachine { get; } = createMachine;

    /// <summary>Adds a part of the state.</summary>
    public ComponentDefinition Field(string name, ValueSet values) => Add(fields, new Member(name, values.Domain));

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
    public ComponentDefinition Choice(string name, ValueSet values)
    {
        routines[^1] = routines[^1] with { Choices = new([.. routines[^1].Choices, new Member(name, values.Domain)]) };
        return this;
    }

    internal ComponentShape ToShape() => new(name, new(fields.ToArray()), new(propositions.ToArray()), new(routines.ToArray()));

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

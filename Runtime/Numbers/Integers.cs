using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Models;

namespace PiisDsl.Numbers;

/// <summary>Finds the integers without a range in a model, and gives them other domains.</summary>
internal static class Integers
{
    public static bool AreIn(ModelShape model) => FieldsOf(model).Any() || AreChosenIn(model) || AreKeysIn(model);

    public static bool AreKeysIn(ModelShape model) =>
        model.Components.SelectMany(component => component.Fields).SelectMany(field => field.Keys).Any(key => key.Domain.IsUnbounded);

    /// <summary>The names of those that are the count of a list.</summary>
    public static IEnumerable<string> LengthsOf(ModelShape model) =>
        from component in model.Components
        from field in component.Fields
        where field is { Domain.IsUnbounded: true, Collection.Kind: CollectionKind.List }
        select NameOf(component, field);

    public static bool AreChosenIn(ModelShape model) => ChoicesOf(model).Any();

    /// <summary>The names of those that are choices: "term in Node.Receive".</summary>
    public static IEnumerable<string> ChoicesOf(ModelShape model) =>
        from component in model.Components
        from routine in component.Routines
        from choice in routine.Choices
        where choice.Domain.IsUnbounded
        select $"{choice.Name} in {component.Name}.{routine.Name}";

    /// <summary>The names of those that are fields.</summary>
    public static IEnumerable<string> FieldsOf(ModelShape model) =>
        (from component in model.Components
         from field in component.Fields
         where field.Domain.IsUnbounded
         select NameOf(component, field)).Distinct();

    /// <summary>"Row.Version". The elements of an array or a queue share one name, and are treated alike.</summary>
    public static string NameOf(ComponentShape component, Member field)
    {
        string[] parts = field.Name.Split('[', ']');
        return $"{component.Name}.{string.Join("[]", parts.Where((_, index) => index % 2 == 0))}";
    }

    /// <summary>The same code and the same objects on other domains. Each of those gets null where the integer has it.</summary>
    /// <param name="ofField">Is given the integer's name.</param>
    public static Behaviour Replace(Behaviour behaviour, Func<string, Domain> ofField, Func<Routine, IntegerDomain, Domain> ofChoice)
    {
        return WithComponents(behaviour, InComponent);

        ComponentShape InComponent(ComponentShape component) => component with
        {
            Fields = InMembers(component.Fields, field => ofField(NameOf(component, field))),
            Routines = component.Routines.Select(InRoutine).ToValueList(),
        };

        Routine InRoutine(Routine routine) =>
            routine with { Choices = InMembers(routine.Choices, choice => ofChoice(routine, (IntegerDomain)choice.Domain)) };
    }

    public static Behaviour ReplaceKeys(Behaviour behaviour, Domain keys) => WithComponents(behaviour, component => component with
    {
        Fields = component.Fields.Select(field => field with { Keys = InMembers(field.Keys, _ => keys) }).ToValueList(),
    });

    public static Behaviour WithRoutines(Behaviour behaviour, Func<Routine, Routine> change) =>
        WithComponents(behaviour, component => component with { Routines = component.Routines.Select(change).ToValueList() });

    /// <summary>The same model as one that refers to agents, in which every step may reach all of them.</summary>
    public static Behaviour ReachingAll(Behaviour behaviour) =>
        WithRoutines(behaviour, routine => routine with { UsesOthers = routine.UsesOthers || routine.Kind != RoutineKind.Initial });

    static Behaviour WithComponents(Behaviour behaviour, Func<ComponentShape, ComponentShape> change) => behaviour.With(behaviour.Shape with
    {
        Templates = behaviour.Shape.Templates.Select(change).ToValueList(),
        Environment = behaviour.Shape.Environment is { } shared ? change(shared) : null,
    });

    static ValueList<Member> InMembers(ValueList<Member> members, Func<Member, Domain> replace) => members
        .Select(member => member.Domain is { IsUnbounded: true } declared
            ? member with { Domain = replace(member) with { IsNullable = declared.IsNullable, IsGuid = declared.IsGuid } }
            : member)
        .ToValueList();
}

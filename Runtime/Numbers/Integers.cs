using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Models;

namespace PiisDsl.Numbers;

/// <summary>Finds the integers without a range in a model, and gives them other domains.</summary>
internal static class Integers
{
    public static bool AreIn(ModelShape model) => FieldsOf(model).Any() || AreChosenIn(model);

    public static bool AreChosenIn(ModelShape model) => model.Components.SelectMany(component => component.Routines)
        .Any(routine => routine.Choices.Any(choice => choice.Domain.IsUnbounded));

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
        var model = behaviour.Shape;
        return behaviour.With(model with
        {
            Templates = model.Templates.Select(InComponent).ToValueList(),
            Environment = model.Environment is null ? null : InComponent(model.Environment),
        });

        ComponentShape InComponent(ComponentShape component) => component with
        {
            Fields = InMembers(component.Fields, field => ofField(NameOf(component, field))),
            Routines = component.Routines.Select(InRoutine).ToValueList(),
        };

        Routine InRoutine(Routine routine) =>
            routine with { Choices = InMembers(routine.Choices, choice => ofChoice(routine, (IntegerDomain)choice.Domain)) };
    }

    static ValueList<Member> InMembers(ValueList<Member> members, Func<Member, Domain> replace) => members
        .Select(member => member.Domain is { IsUnbounded: true, IsNullable: var isNullable }
            ? member with { Domain = replace(member) with { IsNullable = isNullable } }
            : member)
        .ToValueList();
}

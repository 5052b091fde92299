using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Programs;

/// <summary>
/// Lets formulas name the elements of arrays and of bounded queues, as in <c>env.Slots[0]</c>. There can be thousands, so generated code
/// does not list them. One that does not exist is null.
/// </summary>
internal static class Elements
{
    /// <summary>Adds a proposition for each, after the declared ones.</summary>
    public static ComponentShape WithElements(this ComponentShape shape)
    {
        List<Member> propositions = [.. shape.Propositions];
        for (int index = 0; index < shape.Fields.Count; index++)
        {
            var field = shape.Fields[index];
            if (field.IsKeyed || field.Name.IndexOf('[') < 0)
                continue;
            var domain = field.Presence is null ? field.Domain : field.Domain with { IsNullable = true };
            propositions.Add(new Member(field.Name, domain) { Element = index });
        }

        return propositions.Count == shape.Propositions.Count ? shape : shape with { Propositions = new(propositions.ToArray()) };
    }

    /// <summary>Adds the procedures of those propositions.</summary>
    public static StepProgram WithElements(this StepProgram program, ModelShape model)
    {
        List<Procedure> procedures = [.. program.Procedures];
        var components = new ComponentEntries[program.Components.Count];
        for (int component = 0; component < components.Length; component++)
        {
            var (entries, shape) = (program.Components[component], model.Component(component));
            var propositions = new int?[shape.Propositions.Count];
            for (int index = 0; index < propositions.Length; index++)
                propositions[index] = shape.Propositions[index].Element is { } field ? Add(component, field) : entries.Propositions[index];
            components[component] = entries with { Propositions = new(propositions) };
        }

        return program with { Procedures = new(procedures.ToArray()), Components = new(components) };

        int Add(int component, int field)
        {
            var fields = model.Component(component).Fields;
            procedures.Add(new Procedure(fields[field].Name, ValueList<int>.Empty, ValueList<int>.Empty, Read(field)));
            return procedures.Count - 1;

            Code Read(int index)
            {
                Code value =
                    new Load(new Field(component == model.EnvironmentIndex ? new SharedEnvironment() : new Self(), component, index));
                return fields[index].Presence is not { } presence ? value : presence.Values.Aggregate(
                    (Code)new Number(null),
                    (otherwise, when) =>
                        new Conditional(new Compare(Relation.Equal, false, Read(presence.Field), new Number(when)), value, otherwise));
            }
        }
    }
}

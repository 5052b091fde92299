using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas;

/// <summary>
/// The facts on which a cutoff rests. Each lists what is known to keep it, so a new feature of models or formulas has no cutoff until
/// it is argued for in docs/verdicts.md and listed here.
/// </summary>
internal static class CutoffConditions
{
    /// <summary>Swapping two agents of a template turns a run into a run.</summary>
    public static bool AgentsAreInterchangeable(ModelShape model) =>
        model.Templates.All(template => template.Arrangement == Arrangement.None && AreData(template.Fields));

    /// <summary>Erasing agents from a run leaves a run: what an agent does depends on no other, except that others may refuse it.</summary>
    public static bool AgentsCanBeDropped(TransitionSystem model) =>
        model.Shape.Environment is null
        && model.Actions.All(action => action.IsSync || !(action.HasOthers || action.NeedsPartner))
        && model.Shape.Templates.All(template => template.Routines.All(routine => routine.IsHandler || KeepsToItself(routine)));

    /// <summary>A new agent can start as an existing one does, and repeat each of its steps.</summary>
    public static bool AgentsCanBeCopied(TransitionSystem model) => AgentsCanBeDropped(model) && model.Shape.Templates.All(HasPlainOptions);

    /// <summary>The formula sees only the data of the agents that it names, and a violation of it is something that exists.</summary>
    public static bool SeesOnlyNamedAgents(Sentence sentence, ModelShape model) => sentence.Body.Nodes().TrueForAll(node => node switch
    {
        Literal literal => IsData(literal.Atom.Left.DomainOf(model)),
        Constant or Junction or Temporal or AllPaths or Knows => true,
        Deadlock or Quantifier or Negation or CommonKnowledge => false,
        _ => throw node.Unexpected(),
    });

    static bool IsData(Domain domain) => domain is BooleanDomain or IntegerDomain or EnumDomain or WindowDomain;

    static bool AreData(ValueList<Member> members) => members.All(member => IsData(member.Domain) && AreData(member.Keys));

    // A copy that has only the harmless options equals the original only if no other option is set.
    static bool KeepsToItself(Routine routine)
    {
        var plain = new Routine(routine.Name, routine.Kind, routine.Choices)
        {
            IsOptional = routine.IsOptional,
            IsStrong = routine.IsStrong,
            Place = routine.Place,
        };
        return routine.Kind is RoutineKind.Async or RoutineKind.Sync or RoutineKind.Initial && AreData(routine.Choices) && routine == plain;
    }

    static bool HasPlainOptions(ComponentShape template)
    {
        var plain = new ComponentShape(template.Name, template.Fields, template.Propositions, template.Routines)
        {
            TypeNames = template.TypeNames,
            Constants = template.Constants,
        };
        return template == plain;
    }
}

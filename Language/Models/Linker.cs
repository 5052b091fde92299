namespace PiisDsl.Language.Models;

internal enum LinkProblemKind
{
    /// <summary>The handler names no action of this model. That is no mistake in a template that a composition completes.</summary>
    UnknownAction,
    AmbiguousAction,
    HandlerOnSync,
    SecondHandler,
    UnlikeParameters,
}

internal sealed record LinkProblem(LinkProblemKind Kind, int Component, int Routine, string Message);

/// <summary>Joins the handlers and sync routines of a model to their actions, by name.</summary>
internal sealed class Linker(ModelShape shape)
{
    readonly List<JointAction> actions = [];

    /// <summary>The routines that could not be joined. They take part in no action.</summary>
    public List<LinkProblem> Problems { get; } = [];

    public List<JointAction> Link()
    {
        LinkRoutines(handlers: false);
        LinkRoutines(handlers: true);
        actions.ForEach(action => action.Compile(shape));
        return actions;
    }

    static bool TakesOtherChoices(Routine routine, JointAction action) =>
        routine.Choices.Count > 0 && !DomainsOf(routine.Choices).SequenceEqual(DomainsOf(action.Parameters));

    static IEnumerable<Domain> DomainsOf(ValueList<Member> parameters) => parameters.Select(parameter => parameter.Domain);

    void LinkRoutines(bool handlers)
    {
        for (int component = 0; component < shape.ComponentCount; component++)
        {
            var routines = shape.Component(component).Routines;
            for (int index = 0; index < routines.Count; index++)
            {
                var routine = routines[index];
                if (routine.IsHandler != handlers || routine.Kind == RoutineKind.Initial)
                    continue;
                if (handlers)
                    LinkHandler(component, index, routine);
                else if (routine.Kind == RoutineKind.Sync)
                    LinkSync(component, index, routine);
                else
                    actions.Add(new JointAction(shape.ComponentCount, component, index, routine));
            }
        }
    }

    void LinkSync(int component, int index, Routine routine)
    {
        var action = actions.Find(other => other.IsSync && other.Name == routine.Name);
        if (action is null)
            actions.Add(action = new JointAction(shape.ComponentCount, JointAction.None, JointAction.None, routine));
        if (action.Parameters.Count == 0)
            action.Parameters = routine.Choices;

        if (TakesOtherChoices(routine, action))
        {
            const string Complaint = "must take the same choices as the other sync actions of that name, or none";
            Report(LinkProblemKind.UnlikeParameters, component, index, Complaint);
            return;
        }

        action.Others[component] = index;
        action.IsOptional |= routine.IsOptional;
    }

    void LinkHandler(int component, int index, Routine handler)
    {
        if (FindTarget(component, index, handler) is not { } action)
            return;

        int[] handlers = handler.Kind == RoutineKind.OnOthers ? action.Others : action.Partners;
        if (handlers[component] != JointAction.None)
            Reject(LinkProblemKind.SecondHandler, $"is a second [{handler.Kind}] handler of '{action.Name}'; merge the two");
        else if (TakesOtherChoices(handler, action))
            Reject(LinkProblemKind.UnlikeParameters, $"must take the choice parameters of '{action.Name}', or none");
        else
            handlers[component] = index;

        void Reject(LinkProblemKind kind, string complaint) => Report(kind, component, index, complaint);
    }

    JointAction? FindTarget(int component, int index, Routine handler)
    {
        string? name = handler.TargetAction;
        var named = actions.FindAll(action => action.Name == name);
        var candidates = named.FindAll(action =>
            !action.IsSync && (handler.TargetOwner is null || shape.Component(action.Owner).Name == handler.TargetOwner));
        if (candidates.Find(action => action.Owner == component) is { } own)
            return own;
        if (candidates.Count == 1)
            return candidates[0];

        if (candidates.Count > 1)
            Report(LinkProblemKind.AmbiguousAction, component, index, $"names '{name}', which several types have; write \"Type.{name}\"");
        else if (named.Exists(action => action.IsSync))
            Report(LinkProblemKind.HandlerOnSync, component, index, $"names the sync action '{name}'; only async actions have handlers");
        else
            Report(LinkProblemKind.UnknownAction, component, index, $"names '{name}', which is not an async action of {shape.Name}");
        return null;
    }

    void Report(LinkProblemKind kind, int component, int routine, string complaint)
    {
        var owner = shape.Component(component);
        Problems.Add(new LinkProblem(kind, component, routine, $"'{owner.Name}.{owner.Routines[routine].Name}' {complaint}"));
    }
}

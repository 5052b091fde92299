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

/// <summary>
/// A model as a transition system, which every method of checking reads. Its variables are the fields of the shape, and its transitions
/// are the actions, to which handlers and sync routines are joined by name. It never changes once it is made.
/// </summary>
internal sealed class LinkedModel
{
    readonly List<JointAction> actions = [];
    readonly List<LinkProblem> problems = [];

    public LinkedModel(ModelShape shape)
    {
        Shape = shape;
        RefersToAgents = shape.RefersToAgents;
        LinkRoutines(handlers: false);
        LinkRoutines(handlers: true);
        Initials = new JointAction?[shape.ComponentCount];
        for (int component = 0; component < Initials.Length; component++)
        {
            var owner = shape.Component(component);
            if (owner.InitialRoutine is >= 0 and var routine)
                Initials[component] = new JointAction(shape.ComponentCount, component, routine, owner.Routines[routine]);
        }

        foreach (var action in Initials.Concat(actions))
            action?.Compile(shape);
    }

    public ModelShape Shape { get; }

    /// <inheritdoc cref="ModelShape.RefersToAgents"/>
    public bool RefersToAgents { get; }

    public IReadOnlyList<JointAction> Actions => actions;

    /// <summary>By component, its initial method as an action.</summary>
    public JointAction?[] Initials { get; }

    /// <summary>The routines that could not be joined. They are left out of <see cref="Actions"/>.</summary>
    public IReadOnlyList<LinkProblem> Problems => problems;

    /// <summary>Agents affect each other by more than sync actions, so no cutoff applies.</summary>
    public bool Interacts =>
        Shape.Environment is not null || RefersToAgents || actions.Exists(action => !action.IsSync && action.Turns.Count > 1);

    /// <summary>The number of sync actions, counting one for each choice of arguments.</summary>
    public long CountSyncActions(bool includeOptional)
    {
        long count = 0;
        foreach (var action in actions)
            count += action.IsSync && (includeOptional || !action.IsOptional) ? action.ChoiceCount : 0;
        return count;
    }

    /// <summary>The members that have an initial method. The environment comes last, as it may ask how the agents have started.</summary>
    public List<int> Starters(Population population)
    {
        var starters = new List<int>();
        for (int member = 0; member < population.Count; member++)
        {
            if (member != population.Environment && Initials[population.ComponentOf(member)] is not null)
                starters.Add(member);
        }

        return population.Environment is { } last && Initials[Shape.EnvironmentIndex] is not null ? [.. starters, last] : starters;
    }

    /// <summary>What fairness asks of each member of a component.</summary>
    public List<FairnessConstraint> ConstraintsOf(int component) =>
        FairnessConstraint.Of(actions.Where(action => action.Owner == component));

    /// <summary>The action changes its initiator alone, and depends on nothing else.</summary>
    public bool IsLocal(JointAction action) => !RefersToAgents && !action.IsSync && action.Turns.Count == 1 && !ChangesEnvironment(action);

    public bool ChangesEnvironment(JointAction action) =>
        !action.IsSync && Shape.Component(action.Owner).Routines[action.Routine].UsesEnvironment;

    /// <summary>The action's name, with its owner's where the model has several types.</summary>
    public string NameOf(JointAction action) =>
        action.IsSync || Shape.ComponentCount == 1 ? action.Name : $"{Shape.Component(action.Owner).Name}.{action.Name}";

    public bool IsUsed(int component, int routine) => actions.Exists(action => action.Runs(component, routine));

    static bool TakesOtherChoices(Routine routine, JointAction action) =>
        routine.Choices.Count > 0 && !DomainsOf(routine.Choices).SequenceEqual(DomainsOf(action.Parameters));

    static IEnumerable<Domain> DomainsOf(ValueList<Member> parameters) => parameters.Select(parameter => parameter.Domain);

    void LinkRoutines(bool handlers)
    {
        for (int component = 0; component < Shape.ComponentCount; component++)
        {
            var routines = Shape.Component(component).Routines;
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
                    actions.Add(new JointAction(Shape.ComponentCount, component, index, routine));
            }
        }
    }

    void LinkSync(int component, int index, Routine routine)
    {
        var action = actions.Find(other => other.IsSync && other.Name == routine.Name);
        if (action is null)
            actions.Add(action = new JointAction(Shape.ComponentCount, JointAction.None, JointAction.None, routine));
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
            !action.IsSync && (handler.TargetOwner is null || Shape.Component(action.Owner).Name == handler.TargetOwner));
        if (candidates.Find(action => action.Owner == component) is { } own)
            return own;
        if (candidates.Count == 1)
            return candidates[0];

        if (candidates.Count > 1)
            Report(LinkProblemKind.AmbiguousAction, component, index, $"names '{name}', which several types have; write \"Type.{name}\"");
        else if (named.Exists(action => action.IsSync))
            Report(LinkProblemKind.HandlerOnSync, component, index, $"names the sync action '{name}'; only async actions have handlers");
        else
            Report(LinkProblemKind.UnknownAction, component, index, $"names '{name}', which is not an async action of {Shape.Name}");
        return null;
    }

    void Report(LinkProblemKind kind, int component, int routine, string complaint)
    {
        var owner = Shape.Component(component);
        problems.Add(new LinkProblem(kind, component, routine, $"'{owner.Name}.{owner.Routines[routine].Name}' {complaint}"));
    }
}

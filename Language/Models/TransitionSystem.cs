namespace PiisDsl.Language.Models;

/// <summary>
/// A model as a transition system, which every method of checking reads. Its variables are the fields of the shape: one of each for the
/// environment, or one for each agent of a template. Its transitions are the joint actions. It never changes once it is made.
/// </summary>
internal sealed class TransitionSystem
{
    readonly List<JointAction> actions;

    public TransitionSystem(ModelShape shape)
    {
        var linker = new Linker(shape);
        (Shape, RefersToAgents, actions, Problems) = (shape, shape.RefersToAgents, linker.Link(), linker.Problems);
        Initials = new JointAction?[shape.ComponentCount];
        for (int component = 0; component < Initials.Length; component++)
        {
            var owner = shape.Component(component);
            if (owner.InitialRoutine is >= 0 and var routine)
                (Initials[component] = new JointAction(shape.ComponentCount, component, routine, owner.Routines[routine])).Compile(shape);
        }
    }

    public ModelShape Shape { get; }

    /// <inheritdoc cref="ModelShape.RefersToAgents"/>
    public bool RefersToAgents { get; }

    public IReadOnlyList<JointAction> Actions => actions;

    /// <summary>By component, its initial method as an action.</summary>
    public JointAction?[] Initials { get; }

    /// <inheritdoc cref="Linker.Problems"/>
    public IReadOnlyList<LinkProblem> Problems { get; }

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
}

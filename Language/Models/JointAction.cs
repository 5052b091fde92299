namespace PiisDsl.Language.Models;

/// <summary>
/// One transition of the system: an action with every routine that takes part in it. A step gives a value to each of its
/// <see cref="Parameters"/> and a member to each of its <see cref="Roles"/>. Then the <see cref="Turns"/> are taken one after the other,
/// each by its <see cref="TurnProgram"/>. The step is disabled if a turn refuses it, and otherwise faulty if a turn faults.
/// </summary>
internal sealed class JointAction(int components, int owner, int routine, Routine declaration)
{
    public const int None = -1;

    public string Name => declaration.Name;

    /// <summary>The choices. A routine without parameters takes part alike in every combination of them.</summary>
    public ValueList<Member> Parameters { get; set; } = declaration.Choices;

    public bool IsOptional { get; set; } = declaration.IsOptional;

    public bool IsStrong => declaration.IsStrong;

    /// <inheritdoc cref="Models.Routine.Place"/>
    public MethodPlace? Place => declaration.Place;

    /// <summary>The initiator's parameters that take agents.</summary>
    public ValueList<Member> Agents => declaration.Agents;

    /// <summary>The component that initiates an async action; <see cref="None"/> for a sync action.</summary>
    public int Owner => owner;

    /// <summary>The initiator's routine; <see cref="None"/> for a sync action.</summary>
    public int Routine => routine;

    /// <summary>By component, what everyone else runs: the sync routine or the OnOthers handler. With none they stay put.</summary>
    public int[] Others { get; } = NoRoutines(components);

    /// <summary>By component, the OnPartner handler. With none, it cannot be the partner.</summary>
    public int[] Partners { get; } = NoRoutines(components);

    /// <summary>The roles for which one member is chosen, in the order of choosing: the initiator, its arguments, the partner.</summary>
    public List<Role> Roles { get; } = [];

    /// <summary>The roles that run code, in the order in which they do.</summary>
    public List<Role> Turns { get; } = [];

    public bool IsSync => Owner == None;

    /// <summary>Each choice of such an action is a unit of weak fairness.</summary>
    public bool IsFairSync => IsSync && !IsOptional;

    public bool HasOthers => Turns[Turns.Count - 1].Kind == RoleKind.Other;

    public bool NeedsPartner => !IsSync && Roles[Roles.Count - 1].Kind == RoleKind.Partner;

    public int ChoiceCount => Choices.Count(Parameters);

    public bool Runs(int component, int routine) => Turns.Exists(role => role.Routines[component] == routine);

    /// <summary>Works out the roles and turns, once all routines have been joined to the action. Nothing changes after that.</summary>
    public void Compile(ModelShape model)
    {
        int[] own = NoRoutines(model.ComponentCount);
        if (!IsSync)
            own[Owner] = Routine;
        AddTurn(RoleKind.Initiator, own, 0, own.Length);
        foreach (var agent in Agents)
        {
            int[] templates = model.TemplatesOf(agent.Domain);
            Roles.Add(new Role(RoleKind.Argument, templates, [], agent.Domain.IsNullable) { ChosenAgents = declaration.ChosenAgents });
        }

        AddTurn(RoleKind.Partner, Partners, 0, own.Length);
        AddTurn(RoleKind.Other, Others, 0, model.EnvironmentIndex);

        // The environment comes last, so that agents read its old state.
        AddTurn(RoleKind.Other, Others, model.EnvironmentIndex, own.Length);
    }

    static int[] NoRoutines(int components)
    {
        int[] routines = new int[components];
        for (int component = 0; component < components; component++)
            routines[component] = None;
        return routines;
    }

    void AddTurn(RoleKind kind, int[] routines, int firstComponent, int end)
    {
        var components = new List<int>();
        for (int component = firstComponent; component < end; component++)
        {
            if (routines[component] != None)
                components.Add(component);
        }

        if (components.Count == 0)
            return;
        var role = new Role(kind, components.ToArray(), routines);
        Turns.Add(role);
        if (kind != RoleKind.Other)
            Roles.Add(role);
    }
}

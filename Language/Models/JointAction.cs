namespace PiisDsl.Language.Models;

/// <summary>
/// An action with every routine that takes part in its step. A routine without parameters takes part alike in every choice.
/// </summary>
internal sealed class JointAction
{
    public const int None = -1;

    public JointAction(int components, int owner, int routine, Routine declaration)
    {
        Name = declaration.Name;
        Parameters = declaration.Choices;
        IsOptional = declaration.IsOptional;
        IsStrong = declaration.IsStrong;
        Place = declaration.Place;
        Agents = declaration.Agents;
        Owner = owner;
        Routine = routine;
        Others = new int[components];
        Partners = new int[components];
        for (int component = 0; component < components; component++)
            Others[component] = Partners[component] = None;
    }

    public string Name { get; }

    public ValueList<Member> Parameters { get; set; }

    public bool IsOptional { get; set; }

    public bool IsStrong { get; }

    /// <inheritdoc cref="Models.Routine.Place"/>
    public MethodPlace? Place { get; }

    /// <summary>The initiator's parameters that take agents.</summary>
    public ValueList<Member> Agents { get; }

    /// <summary>The component that initiates an async action; <see cref="None"/> for a sync action.</summary>
    public int Owner { get; }

    /// <summary>The initiator's routine; <see cref="None"/> for a sync action.</summary>
    public int Routine { get; }

    /// <summary>By component, what everyone else runs: the sync routine or the OnOthers handler. With none they stay put.</summary>
    public int[] Others { get; }

    /// <summary>By component, the OnPartner handler. With none, it cannot be the partner.</summary>
    public int[] Partners { get; }

    public bool IsSync => Owner == None;

    /// <summary>Each choice of such an action is a unit of weak fairness.</summary>
    public bool IsFairSync => IsSync && !IsOptional;

    public bool HasOthers => AnyRoutine(Others);

    public bool NeedsPartner => AnyRoutine(Partners);

    public int ChoiceCount => Choices.Count(Parameters);

    public bool Runs(int component, int routine) =>
        (Owner == component && Routine == routine) || Others[component] == routine || Partners[component] == routine;

    static bool AnyRoutine(int[] routines)
    {
        foreach (int routine in routines)
        {
            if (routine != None)
                return true;
        }

        return false;
    }
}

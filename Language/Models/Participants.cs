namespace PiisDsl.Language.Models;

internal enum RoleKind
{
    Initiator,

    /// <summary>An agent that is passed to the initiator's routine. It has no turn in this role.</summary>
    Argument,
    Partner,

    /// <summary>Is played by everybody who can play it, but for the initiator and the partner.</summary>
    Other,
}

/// <summary>A part in the steps of a <see cref="JointAction"/>.</summary>
internal sealed class Role(RoleKind kind, int[] components, int[] routines, bool isNullable = false)
{
    public RoleKind Kind => kind;

    /// <summary>Those whose members can play it.</summary>
    public int[] Components => components;

    /// <summary>By component, what such a member runs in its turn.</summary>
    public int[] Routines => routines;

    /// <summary>It is an argument that may be null.</summary>
    public bool IsNullable => isNullable;

    /// <inheritdoc cref="Routine.ChosenAgents"/>
    public int ChosenAgents { get; init; }
}

/// <summary>Those who are present in a step, numbered from 0: the members of a system or of a view, or the places of a census.</summary>
internal interface IPresent
{
    int Count { get; }

    int ComponentOf(int member);
}

/// <summary>Who has been chosen for the roles of one step, so far.</summary>
/// <param name="Agents">The arguments.</param>
internal sealed record Participants(int? Initiator, long?[] Agents, int? Partner)
{
    /// <summary>The candidate that stands for a null argument.</summary>
    public const int Nobody = -1;

    public static readonly Participants None = new(null, [], null);

    /// <summary>Who can be chosen next. Nobody gets two roles, except as the partner and an argument, or as part of a choice.</summary>
    public List<int> Candidates(Role role, IPresent present)
    {
        List<int> candidates = role.IsNullable ? [Nobody] : [];
        for (int member = 0; member < present.Count; member++)
        {
            if (!IsTaken(member, role) && Array.IndexOf(role.Components, present.ComponentOf(member)) >= 0)
                candidates.Add(member);
        }

        return candidates;
    }

    public Participants With(Role role, int member) => role.Kind switch
    {
        RoleKind.Initiator => this with { Initiator = member },
        RoleKind.Argument => this with { Agents = [.. Agents, member == Nobody ? null : member] },
        RoleKind.Partner => this with { Partner = member },
        _ => throw new ArgumentOutOfRangeException(nameof(role)),
    };

    /// <summary>Who takes a turn in one of <see cref="JointAction.Turns"/>. Their order cannot matter.</summary>
    public List<int> Playing(Role role, IPresent present) => role.Kind switch
    {
        RoleKind.Initiator => [Initiator!.Value],
        RoleKind.Partner => [Partner!.Value],
        _ => Candidates(role, present),
    };

    bool IsTaken(int member, Role role) => role.Kind == RoleKind.Argument
        ? Agents.Length >= role.ChosenAgents && (member == Initiator || Array.IndexOf(Agents, member, role.ChosenAgents) >= 0)
        : member == Initiator || member == Partner;
}

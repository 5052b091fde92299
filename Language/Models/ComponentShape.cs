namespace PiisDsl.Language.Models;

/// <summary>A field, a proposition or a choice parameter.</summary>
internal sealed record Member(string Name, Domain Domain);

internal enum RoutineKind
{
    Async,
    Sync,
    OnOthers,
    OnPartner,
}

/// <summary>An action or a handler. A method with several handler attributes is several routines.</summary>
/// <param name="Choices">The parameters other than the environment.</param>
internal sealed record Routine(string Name, RoutineKind Kind, ValueList<Member> Choices)
{
    public bool UsesEnvironment { get; init; }

    public bool IsOptional { get; init; }

    /// <summary>For a handler, the action that it answers.</summary>
    public string? TargetAction { get; init; }

    /// <summary>For a handler, the name of the component that has that action, if the source says which.</summary>
    public string? TargetOwner { get; init; }

    public bool IsHandler => Kind is RoutineKind.OnOthers or RoutineKind.OnPartner;
}

/// <summary>What a template or an environment declares, without its behaviour.</summary>
/// <param name="Fields">The state, in the order in which it is packed.</param>
/// <param name="Propositions">Everything that a formula may name, fields included.</param>
internal sealed record ComponentShape(string Name, ValueList<Member> Fields, ValueList<Member> Propositions, ValueList<Routine> Routines);

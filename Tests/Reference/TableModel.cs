namespace PiisDsl.Tests.Reference;

internal enum Role
{
    Async,
    Sync,
    OnOthers,
    OnPartner,
}

/// <summary>One enabled call. The environment's states mean something only in a routine that uses the environment.</summary>
internal sealed record Move(int From, int To, int EnvironmentFrom = 0, int EnvironmentTo = 0, int Choice = 0)
{
    /// <summary>The <see cref="To"/> of a call that faults.</summary>
    public const int Fault = -1;
}

/// <summary>An action or a handler. It is disabled wherever no move matches.</summary>
internal sealed record TableRoutine(string Name, Role Role, Move[] Moves)
{
    /// <summary>The number of values of its one parameter; 0 if it takes none.</summary>
    public int Choices { get; init; }

    public bool Optional { get; init; }

    public bool Strong { get; init; }

    public bool UsesEnvironment { get; init; }

    /// <summary>For a handler, the action that it answers, as "Type.Action".</summary>
    public string? Answers { get; init; }

    public Move? Find(int from, int environment, int choice) => Array.Find(Moves, move =>
        move.From == from && (!UsesEnvironment || move.EnvironmentFrom == environment) && (Choices == 0 || move.Choice == choice));
}

/// <summary>A proposition with its value in each local state: 0 or 1 for a bool, and any number or null otherwise.</summary>
internal sealed record TableProposition(string Name, int?[] Values, bool IsNumber = false);

/// <summary>A template or an environment. Its states are numbered from 0.</summary>
internal sealed record TableComponent(string Name, int States, TableProposition[] Propositions, TableRoutine[] Routines)
{
    /// <summary>If positive, the product sees two fields, the state's quotient and remainder by this number, in place of one.</summary>
    public int Radix { get; init; }

    /// <summary>The states that its initial method chooses from. Without one it starts in state 0.</summary>
    public int[]? Starts { get; init; }

    /// <summary>The name of a field that is hidden in a template, or visible in an environment.</summary>
    public string? MarkedField { get; init; }

    /// <summary>The fields that the product sees. The state is the sum of each field times its weight.</summary>
    public (string Name, int Weight, int Values)[] Fields() => Radix > 0
        ? [("high", Radix, ((States - 1) / Radix) + 1), ("low", 1, Radix)]
        : [("state", 1, States)];

    /// <summary>What the marked field adds to a state.</summary>
    public int MarkedPart(int state) => MarkedField switch
    {
        null => 0,
        "low" => state % Radix,
        "high" => state - (state % Radix),
        _ => state,
    };
}

/// <summary>A model written out as tables, which the reference checker and the product can both be given.</summary>
internal sealed record TableModel(string Name, TableComponent[] Templates, TableComponent? Environment = null)
{
    public IEnumerable<TableComponent> Components() => Environment is null ? Templates : [.. Templates, Environment];

    public bool Interacts() =>
        Environment is not null || Templates.Any(template => template.Routines.Any(routine => routine.Answers is not null));
}

namespace PiisDsl.Language.Models;

/// <summary>An instruction of a <see cref="TurnProgram"/>. A refusal or a fault ends the turn.</summary>
internal abstract record TurnOperation;

internal enum Callee
{
    /// <summary>Gives true if the routine has none.</summary>
    Guard,
    Body,
    Proposition,
}

/// <summary>Runs some of the model's code, and keeps its result for the next instructions. It is a fault if that throws.</summary>
internal sealed record CallCode(Callee Callee) : TurnOperation;

/// <summary>It is a fault if a variable differs from what it was at the start of the turn.</summary>
/// <param name="Complaint">Words the fault, given the change.</param>
internal sealed record ForbidChange(Func<string, string> Complaint) : TurnOperation
{
    public bool OnlyIfFalse { get; init; }

    public bool OnlyOfEnvironment { get; init; }
}

internal sealed record RefuseIfFalse : TurnOperation;

/// <summary>Makes what has been written the new state. Absent fields are cleared, and it is a fault if any other is out of range.</summary>
/// <param name="IsOfNewMember">The caller has just been made, so the fields that it has not written may be out of range too.</param>
internal sealed record Commit(bool IsOfNewMember = false) : TurnOperation;

/// <summary>
/// What one member does in its turn: which code runs, what is a refusal, and what is a fault. These rules stand nowhere else. An evaluator
/// only carries out the four instructions on its kind of value: numbers, diagrams or counts.
/// </summary>
internal static class TurnProgram
{
    public static readonly TurnOperation[] OfProposition =
        [new CallCode(Callee.Proposition), new ForbidChange(change => $"is a proposition, but changes {change}")];

    static readonly TurnOperation[] Attempt =
    [
        new CallCode(Callee.Guard),
        new ForbidChange(change => $"has a guard that changes {change}"),
        new RefuseIfFalse(),
        new CallCode(Callee.Body),
        new ForbidChange(change => $"returns false after changing {change}") { OnlyIfFalse = true },
        new RefuseIfFalse(),
    ];

    static readonly TurnOperation[] OfAction = [.. Attempt, new Commit()];

    static readonly TurnOperation[] OfSyncReader =
    [
        .. Attempt,
        new ForbidChange(change => $"changes {change}, but an agent's sync action may only read the environment")
        {
            OnlyOfEnvironment = true,
        },
        new Commit(),
    ];

    // An initial method that refuses is thrown away with its member, so it may have written.
    static readonly TurnOperation[] OfInitial = [new CallCode(Callee.Body), new RefuseIfFalse(), new Commit(IsOfNewMember: true)];

    public static TurnOperation[] Of(Routine routine) => routine switch
    {
        { Kind: RoutineKind.Initial } => OfInitial,
        { Kind: RoutineKind.Sync, UsesEnvironment: true } => OfSyncReader,
        _ => OfAction,
    };
}

using PiisDsl.Language.Drivers;

namespace PiisDsl.Generator.Drivers;

internal enum DriverProblemKind
{
    /// <summary>The compiler or another analyzer has an error here.</summary>
    Incomplete,
    BadDriver,
    Misfit,
    NearMiss,
    Idle,
}

/// <param name="Message">Without a full stop.</param>
internal sealed record DriverProblem(DriverProblemKind Kind, Location Location, string Message)
{
    public bool IsError => Kind is not (DriverProblemKind.NearMiss or DriverProblemKind.Idle);
}

/// <summary>A public member of a driver, with the code that reaches it.</summary>
/// <param name="Call">An expression for null, a bool or a task; null if it cannot be an action.</param>
/// <param name="Values">An expression for each of the shape's values.</param>
internal sealed record MemberReading(ISymbol Symbol, DriverMember Shape, string? Call, List<string> Values);

/// <summary>A driver with the symbols behind it. It must not be cached.</summary>
/// <param name="Members">Those that the runtime is told of.</param>
internal sealed record DriverReading(
    INamedTypeSymbol Type, INamedTypeSymbol? ModelType, List<MemberReading> Members, List<DriverProblem> Problems)
{
    /// <summary>Null for a model of another assembly, whose private members cannot be seen.</summary>
    public ModelReading? Model { get; init; }

    /// <summary>What a driver with errors says when it is used all the same.</summary>
    public string? Error => Problems.Exists(problem => problem.IsError)
        ? $"{Type.Name} has errors. {string.Join(" ", Problems.Where(problem => problem.IsError).Select(problem => $"{problem.Message}."))}"
        : null;
}

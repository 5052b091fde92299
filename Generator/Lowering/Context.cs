using PiisDsl.Generator.Lowering.Translation;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>On whose behalf code runs, and so what it may do. A method is lowered once for each context in which it is called.</summary>
/// <param name="Caller">The component whose routine or proposition was called from outside.</param>
internal sealed record Context(int Caller)
{
    /// <summary>If the code may not reach other agents, what it is a part of: "a sync action".</summary>
    public string? Isolation { get; init; }

    public bool IsConstructor { get; init; }

    /// <summary>The code makes a component or an object, whose arrays, queues and objects may still be null.</summary>
    public bool IsCreating { get; init; }

    /// <summary>The number of tests and changes of <c>Others</c> that the code is in.</summary>
    public int SweepDepth { get; init; }

    public bool IsInChange { get; init; }

    /// <summary>The innermost of those goes through a collection, and not through <c>Others</c>.</summary>
    public bool IsInScan { get; init; }

    /// <summary>What the <c>catch</c> clauses around the code ask for.</summary>
    public ValueList<Catchable> Caught { get; init; } = ValueList<Catchable>.Empty;
}

/// <summary>All that one procedure is lowered for.</summary>
/// <param name="Arguments">The receiver, then the parameters. Null is a value that the call passes.</param>
/// <param name="Enclosing">For a lambda or a local function, the method whose variables it sees.</param>
internal sealed record Signature(ISymbol Member, Context Context, ValueList<Binding?> Arguments, Variables? Enclosing)
{
    public TypeArguments Types { get; init; } = TypeArguments.None;

    /// <summary>In a signature, stands for an owner or an offset that the call passes.</summary>
    public static readonly Code Passed = new GiveUp("a part of a signature was run");
}

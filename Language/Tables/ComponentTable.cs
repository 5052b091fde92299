namespace PiisDsl.Language.Tables;

/// <summary>One call that is enabled, or that faults. States go by their index; a disabled call has no row.</summary>
/// <param name="EnvironmentFrom">0 in a routine that does not take the environment, as is <paramref name="EnvironmentTo"/>.</param>
internal readonly record struct Row(int Choice, int From, int To, int EnvironmentFrom, int EnvironmentTo)
{
    /// <summary>The <see cref="To"/> of a call that faults. Running the call again tells how.</summary>
    public const int Faults = -1;

    /// <summary>The <see cref="To"/> of a call that never returns, and so must not be run again.</summary>
    public const int NeverReturns = -2;

    public bool IsFault => To < 0;
}

/// <summary>The behaviour of one component within a model. It may list states that no system reaches.</summary>
/// <param name="states">The packed states, the initial one first.</param>
/// <param name="rows">The rows of each routine.</param>
internal sealed class ComponentTable(ulong[] states, Row[][] rows)
{
    public ulong[] States { get; } = states;

    public Row[][] Rows { get; } = rows;
}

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

    /// <summary>The order of rows in a table: by state, then by the environment's state, then by choice.</summary>
    public static int CompareCalls(Row left, Row right)
    {
        if (left.From != right.From)
            return left.From - right.From;
        return left.EnvironmentFrom != right.EnvironmentFrom ? left.EnvironmentFrom - right.EnvironmentFrom : left.Choice - right.Choice;
    }
}

/// <summary>The behaviour of one component within a model. It may list states that no system reaches.</summary>
/// <param name="states">The packed states, the initial ones first.</param>
/// <param name="rows">The rows of each routine, ordered by <see cref="Row.CompareCalls"/>.</param>
internal sealed class ComponentTable(ulong[] states, Row[][] rows)
{
    public ulong[] States { get; } = states;

    public Row[][] Rows { get; } = rows;

    /// <summary>The initial states, where somebody has worked out which they are.</summary>
    public int[] Initial { get; init; } = [0];

    /// <summary>The row of one call, or null if the call is disabled.</summary>
    public Row? Find(int routine, int choice, int from, int environmentFrom)
    {
        var call = new Row(choice, from, 0, environmentFrom, 0);
        for (int low = 0, high = Rows[routine].Length - 1; low <= high;)
        {
            int middle = low + ((high - low) / 2);
            int order = Row.CompareCalls(Rows[routine][middle], call);
            if (order == 0)
                return Rows[routine][middle];
            (low, high) = order < 0 ? (middle + 1, high) : (low, middle - 1);
        }

        return null;
    }
}

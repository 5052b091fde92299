namespace PiisDsl.Generator.Evaluation.Running;

/// <summary>
/// Every cell's value at the head of a loop or the start of a call. Evaluation is deterministic, so code that comes back to that point
/// with the same values, without having left it, will do so forever. Taking a new snapshot at each power of two finds a cycle of any
/// length (Brent's method).
/// </summary>
internal sealed class Snapshot
{
    // Most loops and recursions end before they are worth a snapshot.
    const int FirstRound = 16;

    readonly Execution execution;
    readonly long?[] values;
    int lastDifference;

    Snapshot(Execution execution)
    {
        this.execution = execution;
        values = ValuesOf(execution.Cells);
        execution.Spend(values.Length);
    }

    public static long?[] ValuesOf(List<Cell> cells)
    {
        var values = new long?[cells.Count];
        for (int index = 0; index < values.Length; index++)
            values[index] = cells[index].Value;
        return values;
    }

    /// <summary>Whether this round starts as an earlier one did. Renews <paramref name="earlier"/> when that is due.</summary>
    public static bool Repeats(ref Snapshot? earlier, int round, Execution execution)
    {
        if (earlier is not null && earlier.IsCurrent())
            return true;
        if (round >= FirstRound && (round & (round - 1)) == 0)
            earlier = new Snapshot(execution);
        return false;
    }

    bool IsCurrent()
    {
        // The cell that differed last time, a counter as a rule, is likely to differ again.
        if (values.Length > 0 && Differs(lastDifference))
            return false;

        execution.Spend(values.Length);
        for (lastDifference = 0; lastDifference < values.Length; lastDifference++)
        {
            if (Differs(lastDifference))
                return false;
        }

        return true;
    }

    bool Differs(int index) => execution.Cells[index].Value != values[index];
}

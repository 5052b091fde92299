namespace PiisDsl.Language.Programs.Interpreting;

/// <summary>
/// The memory at the head of a loop or the start of a call. A program is deterministic, so if it comes back to that point with the same
/// memory, without having left it, it will do so forever. Taking a new snapshot at each power of two finds a cycle of any length (Brent's
/// method).
/// </summary>
internal sealed class Snapshot(long?[] memory)
{
    // Most loops and recursions end before they are worth a snapshot.
    public const int FirstRound = 16;

    readonly long?[] values = (long?[])memory.Clone();
    int lastDifference;

    public static bool IsDue(long round) => round >= FirstRound && (round & (round - 1)) == 0;

    /// <param name="cost">How many cells were compared.</param>
    public bool IsCurrent(out int cost)
    {
        // The cell that differed last time, a counter as a rule, is likely to differ again.
        cost = 1;
        if (values.Length > 0 && memory[lastDifference] != values[lastDifference])
            return false;

        for (int cell = 0; cell < values.Length; cell++, cost++)
        {
            if (memory[cell] == values[cell])
                continue;
            lastDifference = cell;
            return false;
        }

        return true;
    }
}

namespace PiisDsl.Language;

/// <summary>Guesses which name a misspelt one was meant to be.</summary>
internal static class Spelling
{
    /// <summary>The first of the candidates that the fewest edits lead to; null if there are no candidates.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates) => candidates
        .OrderBy(candidate => Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant()))
        .ThenBy(candidate => Distance(name, candidate))
        .FirstOrDefault();

    /// <summary>Whether a slip of the fingers explains the difference: case, and one edit in three letters.</summary>
    public static bool IsClose(string name, string candidate) =>
        Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant()) <= name.Length / 3;

    /// <summary>Counts insertions, deletions, replacements and swaps of neighbours.</summary>
    static int Distance(string left, string right)
    {
        int[] older = new int[right.Length + 1], previous = new int[right.Length + 1], current = [.. Enumerable.Range(0, right.Length + 1)];
        for (int row = 1; row <= left.Length; row++)
        {
            (older, previous, current) = (previous, current, older);
            current[0] = row;
            for (int column = 1; column <= right.Length; column++)
            {
                int replace = previous[column - 1] + (left[row - 1] == right[column - 1] ? 0 : 1);
                current[column] = Math.Min(replace, Math.Min(previous[column], current[column - 1]) + 1);
                if (row > 1 && column > 1 && left[row - 1] == right[column - 2] && left[row - 2] == right[column - 1])
                    current[column] = Math.Min(current[column], older[column - 2] + 1);
            }
        }

        return current[right.Length];
    }
}

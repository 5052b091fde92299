namespace PiisDsl.Counters;

/// <summary>
/// Refutes linear constraints on natural numbers by Fourier–Motzkin elimination. Dropping a constraint never refutes more.
/// </summary>
internal static class Inequalities
{
    const int MostRows = 48;
    const long LargestNumber = 1 << 30;

    /// <summary>False only if no natural numbers satisfy all rows, each of which has a weight for every variable.</summary>
    public static bool MayBeSatisfied(List<LinearForm> rows)
    {
        for (int variable = 0; rows.Exists(row => row.Constant < 0); variable++)
        {
            if (rows.Exists(row => row.Constant < 0 && !Array.Exists(row.Weights, weight => weight > 0)))
                return false;

            // A negative weight stays in its row, where it means no more than a weight of 0 would: its variable can be 0.
            if (HasPositiveWeight(rows, variable))
                rows = Eliminate(rows, variable);
        }

        return true;
    }

    static bool HasPositiveWeight(List<LinearForm> rows, int variable)
    {
        foreach (var row in rows)
        {
            if (row.Weights[variable] > 0)
                return true;
        }

        return false;
    }

    static List<LinearForm> Eliminate(List<LinearForm> rows, int variable)
    {
        var remaining = rows.FindAll(row => row.Weights[variable] <= 0);
        foreach (var upper in remaining.FindAll(row => row.Weights[variable] < 0 && IsSmall(row)))
        {
            foreach (var lower in rows)
            {
                if (lower.Weights[variable] <= 0 || !IsSmall(lower) || remaining.Count >= MostRows)
                    continue;
                var sum = lower.Times(-upper.Weights[variable]).Plus(upper.Times(lower.Weights[variable]));
                remaining.Add(sum.Reduced());
            }
        }

        return remaining;
    }

    static bool IsSmall(LinearForm row) =>
        Math.Abs(row.Constant) < LargestNumber && Array.TrueForAll(row.Weights, weight => Math.Abs(weight) < LargestNumber);
}

namespace PiisDsl.Benchmarks.Kernel;

internal static class Problems
{
    public const int VariablesPerCycler = 2 * BitsPerCycler;

    const int BitsPerCycler = 3;

    /// <summary>The ways to place queens: one in each row, then square by square what a queen there forbids.</summary>
    public static double Queens<T>(IKernel<T> kernel, int size)
    {
        var board = kernel.True;
        for (int row = 0; row < size; row++)
            board = kernel.And(board, Enumerable.Range(row * size, size).Select(kernel.Variable).Aggregate(kernel.Or));
        for (int square = 0; square < size * size; square++)
        {
            var unattacked = kernel.True;
            for (int other = (size * size) - 1; other >= 0; other--)
            {
                int rows = Math.Abs((square / size) - (other / size)), columns = Math.Abs((square % size) - (other % size));
                if (other != square && (rows == 0 || columns == 0 || rows == columns))
                    unattacked = kernel.And(unattacked, kernel.Not(kernel.Variable(other)));
            }

            kernel.KeepOnly(board = kernel.And(board, kernel.Or(kernel.Not(kernel.Variable(square)), unattacked)));
        }

        return kernel.Count(board);
    }

    /// <summary>
    /// Breadth-first reachability in Milner's scheduler, with one relation for all steps. A cycler has three bits: a token is offered
    /// to it, it holds the token, its task is running.
    /// </summary>
    public static double Scheduler<T>(IKernel<T> kernel, int cyclers)
    {
        int bits = BitsPerCycler * cyclers;
        var relation = kernel.Not(kernel.True);
        for (int offered = 0; offered < bits; offered += BitsPerCycler)
        {
            int holds = offered + 1, runs = offered + 2, next = (offered + BitsPerCycler) % bits;
            relation = kernel.Or(relation, Step(raised: [holds, runs], lowered: [offered]));
            relation = kernel.Or(relation, Step(raised: [next], lowered: [holds]));
            kernel.KeepOnly(relation = kernel.Or(relation, Step(raised: [], lowered: [runs])));
        }

        var reached = kernel.True;
        for (int bit = bits - 1; bit >= 0; bit--)
            reached = kernel.And(reached, Is(2 * bit, bit == 0));
        for (var before = kernel.Not(kernel.True); !EqualityComparer<T>.Default.Equals(before, reached);)
        {
            (before, reached) = (reached, kernel.Or(reached, kernel.Image(reached, relation)));
            kernel.KeepOnly(relation, reached, before);
        }

        return kernel.Count(reached);

        T Is(int variable, bool value) => value ? kernel.Variable(variable) : kernel.Not(kernel.Variable(variable));

        T Goes(int bit, bool from, bool to) => kernel.And(Is(2 * bit, from), Is((2 * bit) + 1, to));

        T Step(int[] raised, int[] lowered)
        {
            var step = kernel.True;
            for (int bit = bits - 1; bit >= 0; bit--)
            {
                step = kernel.And(step, raised.Contains(bit) ? Goes(bit, false, true)
                    : lowered.Contains(bit) ? Goes(bit, true, false)
                    : kernel.Or(Goes(bit, false, false), Goes(bit, true, true)));
            }

            return step;
        }
    }
}

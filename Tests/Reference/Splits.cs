namespace PiisDsl.Tests.Reference;

internal static class Splits
{
    /// <summary>Every way to share out a total among templates so that each gets at least its smallest number.</summary>
    public static IEnumerable<int[]> Of(int total, int[] smallest) => smallest switch
    {
        [var only] => total >= only ? [[total]] : [],
        _ => from first in Enumerable.Range(0, total + 1)
             where first >= smallest[0]
             from rest in Of(total - first, smallest[1..])
             select (int[])[first, .. rest],
    };
}

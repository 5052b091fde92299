using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Symbolic;

namespace PiisDsl.Lemmas;

/// <summary>
/// Cuts the differences of two integers into intervals, which are the values of a variable for lemmas. The value 0 says that either is
/// null, and the intervals follow in ascending order.
/// </summary>
internal sealed class Scale
{
    const int MostMarks = 15;

    /// <summary>The greatest difference in each interval but the last.</summary>
    readonly long[] ends;

    /// <param name="marks">Each of these, and its negative, is an interval by itself, as far as there is room. The first go first.</param>
    public Scale(IEnumerable<long> marks)
    {
        var sizes = marks.Select(Math.Abs).Prepend(0).Distinct().Take(MostMarks);
        ends = [.. sizes.SelectMany(size => new[] { -size - 1, -size, size - 1, size }).Distinct().Order()];
        Numbers = Between(null, null);
    }

    /// <summary>All values but null.</summary>
    public ulong Numbers { get; }

    /// <summary>The intervals that have a difference within some limits.</summary>
    public ulong Between(long? least, long? greatest)
    {
        int first = least is null ? 0 : IntervalOf(least.Value), last = greatest is null ? ends.Length : IntervalOf(greatest.Value);
        return (4UL << last) - (2UL << first);
    }

    /// <summary>The same values for the two integers the other way round.</summary>
    public ulong Mirror(ulong mask)
    {
        ulong mirrored = mask & 1;
        for (int interval = 0; interval <= ends.Length; interval++)
            mirrored |= ((mask >> (1 + interval)) & 1) << (1 + ends.Length - interval);
        return mirrored;
    }

    /// <summary>Where the difference of two words has one of some values.</summary>
    public Diagram Holds(ulong mask, Word left, Word right)
    {
        var bdd = left.Bdd;
        var isNull = left.IsNull | right.IsNull;
        var holds = bdd.False;
        for (int first = 0, last; first <= ends.Length; first = last + 1)
        {
            for (last = first; Has(first) && last < ends.Length && Has(last + 1);)
                last++;
            if (Has(first))
                holds |= (last == ends.Length ? bdd.True : IsAtMost(ends[last])) - (first == 0 ? bdd.False : IsAtMost(ends[first - 1]));
        }

        return isNull.Choose((mask & 1) == 0 ? bdd.False : bdd.True, holds);

        bool Has(int interval) => ((mask >> (1 + interval)) & 1) != 0;

        Diagram IsAtMost(long limit) =>
            Word.Compare(Relation.LessOrEqual, left.WithNull(bdd.False), Stamp.Sum(right, Word.Of(bdd, limit), subtracts: false));
    }

    int IntervalOf(long difference) => Array.BinarySearch(ends, difference) is var found && found >= 0 ? found : ~found;
}

namespace PiisDsl.Language.Models;

/// <summary>Some values of an integer without a range: those with which one check works.</summary>
/// <param name="Name">That of the integer, with its component: "Row.Version".</param>
/// <param name="Values">In ascending order.</param>
/// <param name="IsOpen">Any other value is no fault. They all share the last code, and no search goes on from there.</param>
internal sealed record WindowDomain(string Name, ValueList<long> Values, bool IsOpen) : Domain
{
    /// <summary>The index of the value that has the first code, and so is that of a field which does not exist.</summary>
    public int First { get; init; }

    /// <summary>What the last code of an open window reads as.</summary>
    public long Beyond => unchecked(Values[Values.Count - 1] + 1);

    public override string Description => $"{Format(Values[0])}..{Format(Values[Values.Count - 1])}";

    protected override ulong LastValueCode => (ulong)(IsOpen ? Values.Count : Values.Count - 1);

    /// <summary>No field of a member lies beyond its window or, if it has intervals, so far out that a step could overflow.</summary>
    public static bool AreInside(ComponentShape shape, long?[] state)
    {
        for (int field = 0; field < shape.Fields.Count; field++)
        {
            if (shape.Fields[field].Domain is WindowDomain window && !window.Contains(state[field]))
                return false;
            if (shape.Fields[field].Domain is IntervalDomain && state[field] is < short.MinValue or > short.MaxValue)
                return false;
        }

        return true;
    }

    public bool Contains(long? value) => value is null || RankOf(value.Value) < Values.Count;

    protected override bool TryEncodeValue(long value, out ulong code)
    {
        int rank = RankOf(value);
        code = (ulong)(rank < Values.Count ? (rank - First + Values.Count) % Values.Count : rank);
        return code <= LastValueCode;
    }

    protected override long DecodeValue(ulong code) => code < (ulong)Values.Count ? Values[((int)code + First) % Values.Count] : Beyond;

    int RankOf(long value)
    {
        int low = 0, high = Values.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Values[middle] < value ? (middle + 1, high) : (low, middle);
        }

        return low < Values.Count && Values[low] == value ? low : Values.Count;
    }
}

namespace PiisDsl.Execution;

/// <summary>Numbers the states of one component in the order in which they turn up. A state has a value for each field.</summary>
internal sealed class LocalStates
{
    readonly List<long?[]> states = [];
    readonly Dictionary<long?[], int> indexes = new(ByContent.Instance);

    public int Count => states.Count;

    public long?[] this[int index] => states[index];

    /// <summary>Roughly what it takes to keep a state with so many fields.</summary>
    public static int BytesOfState(int fields) => 96 + (16 * fields);

    public static bool AreEqual(long?[] left, long?[] right) => ByContent.Instance.Equals(left, right);

    public int? Find(long?[] state) => indexes.TryGetValue(state, out int index) ? index : null;

    /// <summary>The number of a state, which must not change afterwards.</summary>
    public int Add(long?[] state)
    {
        if (indexes.TryGetValue(state, out int index))
            return index;
        indexes.Add(state, states.Count);
        states.Add(state);
        return states.Count - 1;
    }

    sealed class ByContent : IEqualityComparer<long?[]>
    {
        public static readonly ByContent Instance = new();

        public bool Equals(long?[]? left, long?[]? right)
        {
            for (int field = 0; field < left!.Length; field++)
            {
                if (left[field] != right![field])
                    return false;
            }

            return true;
        }

        public int GetHashCode(long?[] state)
        {
            long hash = 0;
            foreach (long? value in state)
                hash = unchecked((hash * 1_000_003) + (value ?? -1));
            return hash.GetHashCode();
        }
    }
}

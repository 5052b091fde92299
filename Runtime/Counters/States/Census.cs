namespace PiisDsl.Counters;

/// <summary>
/// An abstract state. It puts every member in a place. The first places hold one individual each: the pinned members, and then the agents
/// that some of them refer to. Each further place counts the remaining agents that are in one local state.
/// </summary>
/// <param name="locals">By place, the number of its local state in the <see cref="Abstraction"/>.</param>
/// <param name="counts">By place. None is 0.</param>
/// <param name="facts">What is known of the real numbers behind the counts, sorted.</param>
internal sealed class Census(int[] locals, int[] counts, int individuals, LinearForm[] facts) : IEquatable<Census>
{
    public const int MostFacts = 12;

    public int[] Locals => locals;

    public int[] Counts => counts;

    public int Individuals => individuals;

    public LinearForm[] Facts => facts;

    public int Places => locals.Length;

    /// <summary>The same with more facts. Those that follow from another are left out.</summary>
    public Census Knowing(params ReadOnlySpan<LinearForm> more)
    {
        List<LinearForm> known = [.. facts];
        foreach (var fact in more)
        {
            if (known.Exists(other => other.Implies(fact)))
                continue;
            known.RemoveAll(fact.Implies);
            if (known.Count < MostFacts)
                known.Add(fact);
        }

        known.Sort();
        return new Census(locals, counts, individuals, [.. known]);
    }

    public bool DiffersInFactsAlone(Census other) =>
        individuals == other.Individuals && locals.AsSpan().SequenceEqual(other.Locals) && counts.AsSpan().SequenceEqual(other.Counts);

    public bool Equals(Census? other) => other is not null && DiffersInFactsAlone(other) && facts.AsSpan().SequenceEqual(other.Facts);

    public override bool Equals(object? obj) => Equals(obj as Census);

    public override int GetHashCode()
    {
        int hash = individuals;
        for (int place = 0; place < locals.Length; place++)
            hash = unchecked((((hash * 1_000_003) + locals[place]) * 8191) + counts[place]);
        foreach (var fact in facts)
            hash = unchecked((hash * 31) + fact.GetHashCode());
        return hash;
    }
}

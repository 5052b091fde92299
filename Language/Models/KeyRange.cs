namespace PiisDsl.Language.Models;

/// <summary>The values that one key takes among those who are present, numbered from 0. Null comes first.</summary>
internal sealed class KeyRange
{
    readonly int[]? agents;
    readonly int nulls;

    /// <param name="most">Only so many of the domain's values are keys.</param>
    public KeyRange(Domain domain, ModelShape model, IPresent present, long most)
    {
        Domain = domain;
        Templates = most == 0 ? [] : model.TemplatesOf(domain);
        nulls = domain.IsNullable ? 1 : 0;
        if (domain.IsReference)
            agents = [.. Enumerable.Range(0, present.Count).Where(member => Templates.Contains(present.ComponentOf(member)))];
        Count = Math.Min(most, agents is null ? domain.Count : nulls + agents.Length);
    }

    public Domain Domain { get; }

    /// <summary>Those whose agents are among its values.</summary>
    public int[] Templates { get; }

    public long Count { get; }

    public long? this[int rank] => agents is null ? Domain.Decode((ulong)rank) : rank < nulls ? null : agents[rank - nulls];

    /// <summary>-1 if the key cannot have the value.</summary>
    public int RankOf(long? value)
    {
        if (agents is null || value is not { } member)
            return Domain.TryEncode(value, out ulong code) && code < (ulong)Count ? (int)code : -1;
        return Array.BinarySearch(agents, (int)member) is >= 0 and int index ? nulls + index : -1;
    }
}

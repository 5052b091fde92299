namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>
/// An interval for each register that has been set, and for what the current step has stored in fields, which have negative keys. Null
/// stands for a place that is not reached.
/// </summary>
internal sealed class Valuation(Dictionary<int, Interval> values)
{
    readonly Dictionary<int, Interval> values = values;

    public int Count => values.Count;

    public Interval this[int key]
    {
        get => values.TryGetValue(key, out var value) ? value : Interval.None;
        set => values[key] = value;
    }

    public static Valuation? Join(Valuation? one, Valuation? other) =>
        one is null ? other?.Clone() : one.Combine(other, (first, second) => first.Join(second));

    public Valuation Clone() => new(new(values));

    /// <summary>When a step ends, every field is in its range.</summary>
    public Valuation WithoutFields() => new(values.Where(pair => pair.Key >= 0).ToDictionary(pair => pair.Key, pair => pair.Value));

    public Valuation Combine(Valuation? other, Func<Interval, Interval, Interval> combine)
    {
        var result = Clone();
        foreach (var pair in other?.values ?? [])
            result[pair.Key] = combine(this[pair.Key], pair.Value);
        return result;
    }

    public bool IsSameAs(Valuation other) => other.values.Count == values.Count && values.All(pair => other[pair.Key] == pair.Value);
}

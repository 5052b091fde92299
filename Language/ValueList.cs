using System.Collections;

namespace PiisDsl.Language;

/// <summary>An immutable list that compares by content, so that records which hold one can be cached by the compiler.</summary>
internal sealed class ValueList<T>(T[] items) : IReadOnlyList<T>, IEquatable<ValueList<T>>
{
    public static readonly ValueList<T> Empty = new([]);

    readonly T[] items = items;

    public int Count => items.Length;

    public T this[int index] => items[index];

    public int FindIndex(Predicate<T> match) => Array.FindIndex(items, match);

    public bool Contains(T item) => Array.IndexOf(items, item) >= 0;

    public bool Equals(ValueList<T>? other) => other is not null && (ReferenceEquals(this, other) || items.SequenceEqual(other.items));

    public override bool Equals(object? obj) => Equals(obj as ValueList<T>);

    public override int GetHashCode() => items.Aggregate(items.Length, (hash, item) => (hash * 31) + (item?.GetHashCode() ?? 0));

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class ValueList
{
    public static ValueList<T> ToValueList<T>(this IEnumerable<T> items) => new([.. items]);
}

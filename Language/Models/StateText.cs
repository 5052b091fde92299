namespace PiisDsl.Language.Models;

/// <summary>Writes the state of one member as a person would. A collection is one field, with its items.</summary>
/// <param name="format">Writes a value, if not as the population does.</param>
internal sealed class StateText(Population population, int member, long?[] state, Func<Domain, long?, string>? format = null)
{
    const string Element = "[]";

    readonly Func<Domain, long?, string> format = format ?? population.Format;
    readonly EntryTable entries = population.EntriesOf(population.ComponentOf(member));

    ValueList<Member> Declared => entries.Declared.Fields;

    /// <summary>The declared fields that are no part of a collection, and the first field of each outermost collection.</summary>
    public static IEnumerable<int> ShownFields(ComponentShape declared) => Outermost(declared.Fields, 0, declared.Fields.Count);

    /// <summary>"position = 2", for each field that exists.</summary>
    public IEnumerable<string> Fields() => Parts(0, Declared.Count, prefix: "", keys: [], " = ");

    /// <summary>Whether one of <see cref="ShownFields"/> exists.</summary>
    public bool Has(int field) => Has(field, keys: []);

    /// <summary>The value of one of <see cref="ShownFields"/>.</summary>
    public string ValueOf(int field) => ValueOf(field, keys: []);

    /// <summary>The items of an outermost collection. One of a dictionary is "key: value".</summary>
    public List<string> ItemsOf(int field) => ItemsOf(field, outer: []);

    /// <summary>Some items of a collection, in its kind of brackets.</summary>
    public string Enclose(int field, IEnumerable<string> items) => Declared[field].Collection!.Kind == CollectionKind.List
        ? $"[{string.Join(", ", items)}]"
        : $"{{{string.Join(", ", items)}}}";

    static IEnumerable<int> Outermost(ValueList<Member> fields, int first, int end)
    {
        for (int field = first; field < end; field += fields[field].Collection?.Width ?? 1)
            yield return field;
    }

    static string Tuple(List<string> parts) => parts is [var only] ? only : $"({string.Join(", ", parts)})";

    static string Named(string name, string sign, string value) => name.Length == 0 || IsDefault(name) ? value : $"{name}{sign}{value}";

    /// <summary>An element of a tuple that has no name of its own.</summary>
    static bool IsDefault(string name) => name is ['I', 't', 'e', 'm', >= '1' and <= '9'];

    IEnumerable<string> Parts(int first, int end, string prefix, long?[] keys, string sign) =>
        from field in Outermost(Declared, first, end)
        where Has(field, keys)
        select Named(Declared[field].Name.Substring(prefix.Length).TrimStart('.'), sign, ValueOf(field, keys));

    bool Has(int field, long?[] keys) =>
        Declared[field].Presence is not { } presence
        || (Read(presence.Field, keys) is { } value && (presence.Values.Count == 0 || presence.Values.Contains(value))
        && Has(presence.Field, keys));

    string ValueOf(int field, long?[] keys) =>
        Declared[field].Collection is null ? format(Declared[field].Domain, Read(field, keys)) : Enclose(field, ItemsOf(field, keys));

    List<string> ItemsOf(int field, long?[] outer)
    {
        if (Declared[field].Collection!.Kind == CollectionKind.List)
        {
            long count = Math.Min(Read(field, outer).GetValueOrDefault(), entries.CountAlike(field + 1, outer.Length));
            return [.. Enumerable.Range(0, (int)count).Select(position => ContentOf(field, [.. outer, position]))];
        }

        int first = entries.IndexOf(field, outer);
        var all = Enumerable.Range(first, entries.CountAlike(field, outer.Length));
        return [.. all.Where(index => state[Declared.Count + index] == 1).Select(index => ItemOf(entries[index], outer.Length))];
    }

    string ItemOf(Entry entry, int outerKeys)
    {
        var (field, keys) = entry;
        var head = Declared[field];
        var keyParts = head.Keys.Select((key, index) => Named(key.Name, ": ", format(key.Domain, keys[index])));
        string key = Tuple([.. keyParts.Skip(outerKeys)]);
        return head.Collection!.Kind == CollectionKind.Set ? key : $"{key}: {ContentOf(field, keys)}";
    }

    /// <summary>A value of a dictionary, or an item of a list.</summary>
    string ContentOf(int field, long?[] keys)
    {
        var (_, width, summary) = Declared[field].Collection!;
        return Tuple([.. Parts(field + 1, field + width - summary, Declared[field].Name + Element, keys, ": ")]);
    }

    long?[] KeysOf(int field, long?[] keys) => [.. keys.Take(Declared[field].Keys.Count)];

    long? Read(int field, long?[] keys) =>
        state[Declared[field].IsKeyed ? Declared.Count + entries.IndexOf(field, KeysOf(field, keys)) : field];
}

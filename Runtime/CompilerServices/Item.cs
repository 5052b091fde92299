using System.ComponentModel;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. What a machine's fields say of one item of a collection.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Item
{
    readonly long?[] fields;
    readonly EntryTable entries;

    internal Item(long?[] fields, EntryTable entries, long?[] keys) => (this.fields, this.entries, Keys) = (fields, entries, keys);

    /// <summary>Those of the collections around it, and then its own.</summary>
    public IReadOnlyList<long?> Keys { get; }

    /// <summary>Its entry of a keyed field.</summary>
    public long? this[int field]
    {
        get => fields[PlaceOf(field)];
        set => fields[PlaceOf(field)] = value;
    }

    /// <summary>Says which key is out of its range, as the rest of a sentence about a step.</summary>
    internal static string DescribeMisfit(EntryTable entries, int field, long?[] keys)
    {
        var ranges = entries.RangesOf(field);
        int index = Enumerable.Range(0, keys.Length).First(key => ranges[key].RankOf(keys[key]) < 0);
        var (name, domain) = entries.Declared.Fields[field].Keys[index];
        string path = $"{entries.Declared.Name}.{entries.Declared.Fields[field].Name}";
        if (domain is PositionDomain)
        {
            string list = path[..path.LastIndexOf("[]", StringComparison.Ordinal)];
            var count = entries.Declared.Fields.First(head => $"{entries.Declared.Name}.{head.Name}" == list).Domain;
            return Blame($"leaves more than {ranges[index].Count} items in {list}", count, ranges[index].Count);
        }

        string key = (name.Length == 0 ? "" : $"an item whose {name} is ") + domain.Format(keys[index]);
        string why = keys[index] is null ? "although its type has no '?'" : $"outside {domain.Description}";
        return Blame($"leaves {key} in {path}, {why}", domain, keys[index]);

        static string Blame(string complaint, Domain domain, long? value) =>
            domain is WindowDomain window && value is not null ? throw new NoRoomException(complaint, window, value.Value) : complaint;
    }

    int PlaceOf(int field) => entries.Declared.Fields.Count + entries.IndexOf(field, (long?[])Keys);
}

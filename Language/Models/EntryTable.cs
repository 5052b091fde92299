using PiisDsl.Language.Programs;

namespace PiisDsl.Language.Models;

/// <summary>One variable of a keyed field.</summary>
/// <param name="Field">The keyed field, by its index in the declared shape.</param>
internal sealed record Entry(int Field, long?[] Keys);

/// <summary>
/// Numbers the entries that a component's keyed fields have among those who are present: field by field, the last key fastest.
/// </summary>
internal sealed class EntryTable
{
    /// <summary>Counts stop here, far above what any system may have.</summary>
    const long Countless = int.MaxValue / 2;

    readonly KeyRange[][] ranges;
    readonly int[] starts;

    public EntryTable(ModelShape model, int component, IPresent present)
    {
        Declared = model.Component(component);
        ranges = new KeyRange[Declared.Fields.Count][];
        starts = new int[ranges.Length + 1];
        for (int field = 0; field < ranges.Length; field++)
        {
            ranges[field] = RangesOf(field, model, present);
            long entries = ranges[field].Length == 0 ? 0 : CountCombinations(ranges[field]);
            starts[field + 1] = (int)Math.Min(starts[field] + entries, Countless);
        }
    }

    public ComponentShape Declared { get; }

    public int Count => starts[starts.Length - 1];

    public Entry this[int index]
    {
        get
        {
            int field = FieldOf(index);
            return new Entry(field, Combination(ranges[field], index - starts[field]));
        }
    }

    public static long CountCombinations(KeyRange[] keys)
    {
        long count = 1;
        foreach (var key in keys)
            count = Math.Min(count * Math.Min(key.Count, Countless), Countless);
        return count;
    }

    public static long?[] Combination(KeyRange[] keys, int number)
    {
        var values = new long?[keys.Length];
        for (int key = keys.Length - 1; key >= 0; key--)
        {
            values[key] = keys[key][(int)(number % keys[key].Count)];
            number = (int)(number / keys[key].Count);
        }

        return values;
    }

    /// <summary>The declared field that an entry belongs to.</summary>
    public int FieldOf(int index)
    {
        int field = 0;
        while (starts[field + 1] <= index)
            field++;
        return field;
    }

    /// <summary>A range for each key of a field.</summary>
    public KeyRange[] RangesOf(int field) => ranges[field];

    /// <summary>A range for each register of a scan.</summary>
    public KeyRange[] RangesOf(Scan scan) => [.. ranges[scan.Field].Skip(scan.FirstKey).Take(scan.Registers.Count)];

    /// <summary>
    /// The first of the entries that begin with some keys. They follow each other. It is -1 if a key is out of its range.
    /// </summary>
    public int IndexOf(int field, long?[] keys)
    {
        long number = 0;
        for (int key = 0; key < ranges[field].Length; key++)
        {
            int rank = key < keys.Length ? ranges[field][key].RankOf(keys[key]) : 0;
            if (rank < 0)
                return -1;
            number = (number * ranges[field][key].Count) + rank;
        }

        return starts[field] + (int)number;
    }

    /// <summary>How many entries begin with the same so many keys.</summary>
    public int CountAlike(int field, int keys) => (int)CountCombinations([.. ranges[field].Skip(keys)]);

    /// <summary>The index of the entry that one of another table becomes here; -1 if one of its agents has no counterpart.</summary>
    /// <param name="counterparts">For each one present in the other table, its number here, or -1.</param>
    public int IndexOf(Entry foreign, int[] counterparts)
    {
        var keys = new long?[foreign.Keys.Length];
        for (int key = 0; key < keys.Length; key++)
            keys[key] = NamesAgent(foreign, key) ? counterparts[foreign.Keys[key]!.Value] : foreign.Keys[key];
        return IndexOf(foreign.Field, keys);
    }

    public IEnumerable<int> AgentsOf(Entry entry) =>
        from key in Enumerable.Range(0, entry.Keys.Length) where NamesAgent(entry, key) select (int)entry.Keys[key]!.Value;

    /// <summary>When an entry exists, in terms of another entry or of a plain field.</summary>
    /// <param name="fieldOf">Gives the field of an entry, by its index.</param>
    public Presence? PresenceOf(Entry entry, Func<int, int> fieldOf)
    {
        if (Declared.Fields[entry.Field].Presence is not { } presence)
            return null;
        int outerKeys = ranges[presence.Field].Length;
        if (Declared.Fields[presence.Field].Collection?.Kind == CollectionKind.List)
        {
            int position = (int)entry.Keys[outerKeys]!.Value, room = (int)ranges[entry.Field][outerKeys].Count;
            var counts = Enumerable.Range(position + 1, room - position).Select(count => (long)count);
            presence = presence with { Values = counts.ToValueList() };
        }

        return outerKeys == 0 ? presence : presence with { Field = fieldOf(IndexOf(presence.Field, [.. entry.Keys.Take(outerKeys)])) };
    }

    /// <summary>
    /// The shape whose fields are all plain: the declared ones, where a keyed one only keeps its place, and then the entries.
    /// </summary>
    public ComponentShape Expand(Func<Domain, long?, string> format)
    {
        var declared = Declared.Fields.Select(field => field.IsKeyed ? PlaceholderFor(field) : field);
        var entries = Enumerable.Range(0, Count).Select(index => AsField(this[index]));
        return Declared with { Fields = declared.Concat(entries).ToValueList() };

        Member AsField(Entry entry)
        {
            var field = Declared.Fields[entry.Field];
            var keys = entry.Keys.Select((value, key) => format(field.Keys[key].Domain, value));
            return new Member($"{field.Name.Replace("[]", "")}[{string.Join(", ", keys)}]", field.Domain)
            {
                Presence = PresenceOf(entry, index => Declared.Fields.Count + index),
            };
        }
    }

    public static Member PlaceholderFor(Member keyed) => new(keyed.Name, new IntegerDomain(0, 0));

    KeyRange[] RangesOf(int field, ModelShape model, IPresent present)
    {
        var fields = Declared.Fields;
        int head = field;
        while (head > 0 && fields[head].Collection is null)
            head--;
        bool isInSummary = fields[head].Collection is (_, var width, var summary) && field < head + width
            && field >= head + width - summary;
        return [.. fields[field].Keys.Select((key, index) => new KeyRange(key.Domain, model, present, MostOf(key.Domain, index)))];

        long MostOf(Domain key, int index) => key switch
        {
            PositionDomain =>
                model.SummarisesLists && fields[head].Collection!.Summary > 0 ? 0 : PositionDomain.RoomFor(fields[head].Domain),
            _ when isInSummary && index >= fields[head].Keys.Count => model.SummarisesLists ? long.MaxValue : 0,
            _ => key.IsUnbounded ? 0 : long.MaxValue,
        };
    }

    bool NamesAgent(Entry entry, int key) => entry.Keys[key] is not null && ranges[entry.Field][key].Domain.IsReference;
}

using PiisDsl.Bdd;
using PiisDsl.Language.Models;

namespace PiisDsl.Symbolic;

/// <summary>
/// Finds the entries that some keys may name. An agent who is a key joins the group, as one whom a reference leads to does.
/// </summary>
internal sealed class EntryLocator(SymbolicExecution execution, AgentResolver agents, GroupLayout groupLayout)
{
    /// <param name="tables">Where the keyed field lies.</param>
    /// <param name="keys">If the last are left out, it gives all entries that begin with the others.</param>
    public List<Location> Locate(List<Location> tables, Word[] keys)
    {
        var entries = new List<Location>();
        foreach (var table in tables)
        {
            var ranges = groupLayout.FieldsOfComponent(table.Component).Table!.RangesOf(table.Index);
            var cases = new List<KeyCase>[keys.Length];
            for (int key = 0; key < keys.Length; key++)
                cases[key] = CasesOf(keys[key], ranges[key]);
            var start = table.Owner == GroupLayout.Outside ? table with { Lack = Lack.AboutAbsentee } : table;
            Add(start, ranges, cases, [], entries);
        }

        return entries;
    }

    List<KeyCase> CasesOf(Word key, KeyRange range)
    {
        var cases = new List<KeyCase>();
        if (key.IsNull.Intersects(execution.State.Path))
            cases.Add(new KeyCase(null, key.IsNull, range.Domain.IsNullable ? null : Lack.OutOfRange));
        foreach (var (agent, when) in range.Domain.IsReference ? agents.Invite(key) : [])
            cases.Add(new KeyCase(
                agent, when, agent == GroupLayout.Outside ? Lack.AboutAbsentee : range.RankOf(agent) < 0 ? Lack.OutOfRange : null));
        return range.Domain.IsReference ? cases : [.. cases, .. NumbersOf(key, range)];
    }

    // A number can have far more values than the key's range has.
    IEnumerable<KeyCase> NumbersOf(Word key, KeyRange range)
    {
        var path = execution.State.Path - key.IsNull;
        var isInRange = Codes.Encode(range.Domain is PositionDomain ? new IntegerDomain(0, range.Count - 1) : range.Domain, key).IsInRange;
        var inRange = key.Cases(path & isInRange).Select(number => new KeyCase(number.Value, number.When, null));
        return path.Intersects(!isInRange) ? inRange.Append(new KeyCase(null, !isInRange - key.IsNull, Lack.OutOfRange)) : inRange;
    }

    void Add(Location place, KeyRange[] ranges, List<KeyCase>[] cases, long?[] chosen, List<Location> entries)
    {
        if (place.Lack == Lack.OutOfRange || (place.Lack is not null && chosen.Length == cases.Length))
        {
            entries.Add(place);
        }
        else if (chosen.Length == cases.Length)
        {
            AddAllAlike(place, ranges, chosen, entries);
        }
        else
        {
            foreach (var (value, when, lack) in cases[chosen.Length])
            {
                if ((place.When & when) is var both && both.Intersects(execution.State.Path))
                    Add(place with { When = both, Lack = lack ?? place.Lack }, ranges, cases, [.. chosen, value], entries);
            }
        }
    }

    void AddAllAlike(Location place, KeyRange[] ranges, long?[] keys, List<Location> entries)
    {
        var fields = groupLayout.FieldsOfComponent(place.Component);
        int first = fields.Table!.IndexOf(place.Index, keys), count = fields.Table.CountAlike(place.Index, keys.Length);
        for (int index = first; index < first + count; index++)
            entries.Add(place with { Index = fields.FieldOf(index) });
        if (Array.Exists(ranges[keys.Length..], range => Array.Exists(range.Templates, groupLayout.IsOpen)))
            entries.Add(place with { Lack = Lack.AboutAbsentee });
    }

    sealed record KeyCase(long? Value, Diagram When, Lack? Lack);
}

using PiisDsl.Language.Models;

namespace PiisDsl.Execution;

/// <summary>What goes wrong with summaries in place of lists need not go wrong with the lists, so there is no run to show.</summary>
internal sealed class SummaryException : Exception;

/// <summary>Says what summary a list has. It shares nothing with the code that keeps summaries up to date.</summary>
internal static class Summaries
{
    const int Many = 2;

    /// <summary>The state of a member, with the summary of each list in place of its items.</summary>
    public static long?[] Of(Population exact, Population summarised, int member, long?[] state)
    {
        int component = exact.ComponentOf(member);
        var (source, target) = (exact.EntriesOf(component), summarised.EntriesOf(component));
        var fields = source.Declared.Fields;
        var plain = fields.Select((field, index) => field.IsKeyed ? state[index] : ValueOf(index, []));
        return [.. plain, .. Enumerable.Range(0, target.Count).Select(index => ValueOf(target[index].Field, target[index].Keys))];

        long? ValueOf(int field, long?[] keys)
        {
            int head = Enumerable.Range(0, field + 1).LastOrDefault(index => fields[index].Collection is not null);
            if (fields[head].Collection is not (_, var width, > 0 and var summary) || field >= head + width)
                return Read(field, keys);
            if (field == head)
                return Math.Min(Read(field, keys).GetValueOrDefault(), 1);

            long?[] outer = keys[..fields[head].Keys.Count], own = keys[outer.Length..];
            if (field == head + width - summary)
                return Math.Min(PositionsOf(head, outer, own).Count, Many);
            var (one, other) = (PositionsOf(head, outer, own[..(own.Length / 2)]), PositionsOf(head, outer, own[(own.Length / 2)..]));
            return one.Count == 1 && other.Count == 1 && one[0] < other[0] ? 1 : 0;
        }

        // The fields of an item follow the count, in the order of the parts of its key.
        List<int> PositionsOf(int list, long?[] outer, long?[] item) =>
        [
            .. Enumerable.Range(0, (int)Read(list, outer).GetValueOrDefault())
                .Where(position => item.Index().All(part => Read(list + 1 + part.Index, [.. outer, position]) == part.Item)),
        ];

        long? Read(int field, long?[] keys) => state[keys.Length == 0 ? field : fields.Count + source.IndexOf(field, keys)];
    }
}

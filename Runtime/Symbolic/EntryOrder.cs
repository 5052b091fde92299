using PiisDsl.Language.Models;

namespace PiisDsl.Symbolic;

/// <summary>
/// Orders the entries of a variable order. Each follows the block of the last agent that it concerns, as owner or as key. So it lies near
/// the fields that it is tied to, and beside the other entries about the same agents.
/// </summary>
internal static class EntryOrder
{
    /// <param name="Owner">The number of its block.</param>
    /// <param name="Index">In the owner's table.</param>
    /// <param name="Agents">The owner and the agents among its keys, in descending order.</param>
    internal sealed record Item(int Owner, int Index, Entry Entry, int[] Agents);

    /// <summary>By block, the entries that follow it.</summary>
    public static ILookup<int, Item> Of(Population allBlocks)
    {
        var items = new List<Item>();
        for (int owner = 0; owner < allBlocks.Count; owner++)
        {
            var table = allBlocks.EntriesOf(allBlocks.ComponentOf(owner));
            for (int index = 0; index < table.Count; index++)
            {
                var entry = table[index];
                items.Add(new Item(owner, index, entry, [.. table.AgentsOf(entry).Append(owner).Distinct().OrderDescending()]));
            }
        }

        items.Sort(Compare);
        return items.ToLookup(item => item.Agents[0]);
    }

    static int Compare(Item left, Item right)
    {
        int order = left.Agents.AsSpan().SequenceCompareTo(right.Agents);
        order = order != 0 ? order : left.Owner - right.Owner;
        var (first, second) = (left.Entry.Keys, right.Entry.Keys);
        for (int key = 0; order == 0 && key < Math.Min(first.Length, second.Length); key++)
            order = Nullable.Compare(first[key], second[key]);
        order = order != 0 ? order : first.Length - second.Length;
        return order != 0 ? order : left.Index - right.Index;
    }
}

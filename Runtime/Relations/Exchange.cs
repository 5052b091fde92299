using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>A view that can be picked from a group: the members, of whom one may have given way to an outsider.</summary>
/// <param name="standIns">For each seat of the view, who in the group has it.</param>
internal sealed class Exchange(Lineup lineup, int[] standIns, int shift)
{
    Substitution? now;

    /// <summary>1 if the outsider stands after that member in a line or a ring, -1 if before, and otherwise 0.</summary>
    public int Shift => shift;

    /// <summary>Reads a set of views as a condition on the group.</summary>
    public Substitution Now => now ??= Reading(lineup.Read);

    public static Exchange None(Lineup lineup) => new(lineup, [.. Enumerable.Range(0, lineup.MemberCount)], 0);

    public static List<Exchange> All(Lineup lineup) =>
    [
        .. from outsider in Enumerable.Range(lineup.MemberCount, lineup.OutsiderCount)
           from member in lineup.Rows[lineup.Seats[outsider].Component]
           where member < lineup.MemberCount
           select Of(lineup, member, outsider),
    ];

    /// <summary>Reads a set of views as a condition on the group, whose fields are taken to have certain values.</summary>
    public Substitution Reading(Func<int, int, Word> valueOf)
    {
        var bdd = lineup.Order.Bdd;
        var scope = bdd.OpenScope();
        var functions = new Diagram[lineup.Order.Window.End];
        foreach (var seat in lineup.Order.Members)
        {
            foreach (var (field, layout) in seat.Layout.Fields.Index())
            {
                var code = lineup.Encode(layout, valueOf(standIns[seat.Index], field), standIns).Bits;
                for (int bit = 0; bit < code.Length; bit++)
                    functions[seat.LevelAt(layout.Offsets[bit])] = code[bit];
            }
        }

        var substitution = bdd.DefineSubstitution(functions);
        scope.KeepOnly();
        return substitution;
    }

    static Exchange Of(Lineup lineup, int member, int outsider)
    {
        int template = lineup.Seats[outsider].Component;
        int[] row = lineup.Rows[template];
        int[] standIns = [.. Enumerable.Range(0, lineup.MemberCount)];
        var seats = row.Where(agent => agent < lineup.MemberCount);
        var takers = row.Where(agent => agent == outsider || (agent < lineup.MemberCount && agent != member));
        foreach (var (seat, taker) in seats.Zip(takers))
            standIns[seat] = taker;
        int shift = lineup.Precedes(member, outsider) ? 1 : -1;
        return new Exchange(lineup, standIns, lineup.IsOrdered(template) ? shift : 0);
    }
}

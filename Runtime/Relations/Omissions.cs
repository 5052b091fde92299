using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Reads a set of states of a smaller group as a condition on a larger one with an agent left out.</summary>
internal static class Omissions
{
    /// <summary>A substitution for each agent of the last outsider's template but that outsider itself.</summary>
    public static List<Substitution> Of(Lineup larger, Lineup smaller)
    {
        var substitutions = new List<Substitution>();
        int last = larger.Seats.Count - 1;
        int[] row = larger.Rows[larger.Seats[last].Component];
        for (int place = row.Length - 1; place >= 0; place--)
        {
            if (row[place] != last)
                substitutions.Add(Substitute(larger, smaller, StandIns(larger, smaller, row[place])));
        }

        return substitutions;
    }

    /// <summary>For each one present in the smaller group, who has that place in the larger one.</summary>
    static int[] StandIns(Lineup larger, Lineup smaller, int omitted)
    {
        // The environment, if there is one, is number 0 in both.
        int[] standIns = new int[smaller.Seats.Count];
        for (int template = 0; template < larger.Rows.Length; template++)
        {
            int place = 0;
            foreach (int agent in larger.Rows[template])
            {
                if (agent != omitted)
                    standIns[smaller.Rows[template][place++]] = agent;
            }
        }

        return standIns;
    }

    static Substitution Substitute(Lineup larger, Lineup smaller, int[] standIns)
    {
        var bdd = larger.Order.Bdd;
        var scope = bdd.OpenScope();
        var functions = new Diagram[larger.Order.Window.End];
        for (int agent = 0; agent < standIns.Length; agent++)
        {
            var seat = smaller.Seats[agent];
            for (int field = 0; field < seat.Layout.Fields.Length; field++)
            {
                var layout = seat.Layout.Fields[field];
                if (layout.Targets is not null)
                    Redirect(seat, layout, larger.Read(standIns[agent], field));
                else if (standIns[agent] != agent || larger.Seats[agent] != seat)
                    Replace(seat, layout.Offsets, larger.Seats[standIns[agent]].Variables(bdd, layout.Offsets));
            }
        }

        var substitution = bdd.DefineSubstitution(functions);
        scope.KeepOnly();
        return substitution;

        void Replace(Seat seat, int[] offsets, Diagram[] bits)
        {
            for (int bit = 0; bit < bits.Length; bit++)
                functions[seat.LevelAt(offsets[bit])] = bits[bit];
        }

        void Redirect(Seat seat, FieldLayout layout, Word reference)
        {
            Replace(seat, layout.Offsets, larger.Encode(layout, reference, standIns).Bits);
            if (layout.OutsiderOffsets.Length > 0)
                Replace(seat, layout.OutsiderOffsets, Array.ConvertAll(standIns[smaller.MemberCount..], agent => reference.Is(agent)));
        }
    }
}

using PiisDsl.Bdd;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Collects rows of choices and local states, and makes one diagram of them. Its parts are declared from the top down.</summary>
internal sealed class RowSet(BddManager bdd)
{
    readonly List<Column> columns = [];
    uint[] words = new uint[16];
    int width;
    int length;

    /// <summary>A set of states of one seat.</summary>
    /// <param name="stateAt">Gives each of so many states, or null to leave one out.</param>
    public static Diagram Of(BddManager bdd, Seat seat, int count, Func<int, long?[]?> stateAt)
    {
        var rows = new RowSet(bdd);
        int place = rows.DeclareSeat(seat);
        for (int index = 0; index < count; index++)
        {
            if (stateAt(index) is not { } state)
                continue;
            rows.AddRow();
            rows.SetState(place, seat, state);
        }

        return rows.ToDiagram();
    }

    /// <summary>Declares the choices of a routine, and returns their place in a row.</summary>
    public int DeclareChoices(ChoiceVariables choices, ValueList<Member> parameters)
    {
        int bits = ChoiceVariables.BitsOf(parameters);
        for (int bit = 0; bit < bits; bit++)
            columns.Add(new Column(choices.Levels[bit], width + ((bits - 1 - bit) >> 5), 1u << (bits - 1 - bit)));
        width += 2;
        return width - 2;
    }

    /// <summary>Declares a seat's state, and its next state if asked, which then has the place after it.</summary>
    public int DeclareSeat(Seat seat, bool withNext = false)
    {
        int place = width;
        foreach (int offset in seat.Layout.StateOffsets)
        {
            columns.Add(new Column(seat.LevelAt(offset), place + (offset >> 5), 1u << offset));
            if (withNext)
                columns.Add(new Column(seat.LevelAt(offset) + 1, place + seat.Layout.Words + (offset >> 5), 1u << offset));
        }

        width += (withNext ? 2 : 1) * seat.Layout.Words;
        return place;
    }

    /// <summary>Starts a row, all of whose bits are 0.</summary>
    public void AddRow()
    {
        width = Math.Max(width, 1);
        length = checked(length + width);
        if (length > words.Length)
            Array.Resize(ref words, checked(2 * length));
    }

    public void SetChoices(int place, ValueList<Member> parameters, int choice)
    {
        ulong packed = ChoiceVariables.Pack(parameters, choice);
        words[length - width + place] = (uint)packed;
        words[length - width + place + 1] = (uint)(packed >> 32);
    }

    public void SetState(int place, Seat seat, long?[] state) => seat.Layout.Pack(state, words.AsSpan(length - width + place));

    public void SetNextState(int place, Seat seat, long?[] state) => SetState(place + seat.Layout.Words, seat, state);

    public Diagram ToDiagram() => bdd.FromRows(words.AsSpan(0, length), width, columns.ToArray());
}

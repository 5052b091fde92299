using PiisDsl.Execution;
using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>The changes of one turn, and the faults that they can be.</summary>
internal sealed partial class Scene
{
    /// <param name="value">A reference is null or a seat.</param>
    public void Write(int seat, int field, long? value)
    {
        long?[] values = [.. ValuesOf(seat)];
        values[field] = value;
        Write(seat, values);
    }

    /// <summary>Gives every agent of a place the values of a local state, whose references may also name seats.</summary>
    public void Assign(int place, AgentOutcome outcome)
    {
        if (!outcome.MayRedirect && LocalStates.AreEqual(outcome.Values, IsSeat(place) ? Blur(place, Places) : ValuesOf(place)))
            return;
        Write(place, outcome.Values);
        if (IsSeat(place))
            MakeSeat(place);
    }

    /// <summary>False only if each reference of a seat surely names the agent that it did in some earlier values.</summary>
    public bool MayBeRedirected(int seat, long?[] before)
    {
        foreach (int field in abstraction.References[ComponentOf(seat)])
        {
            if (Resolve(before[field]) != Resolve(ValuesOf(seat)[field]))
                return true;
        }

        return false;
    }

    /// <summary>Has <see cref="Accept"/> look at a place, whether it is written or not.</summary>
    public void Touch(int place) => Write(place, ValuesOf(place));

    /// <summary>False only if everything is surely as at the start of the turn.</summary>
    public bool MayHaveChanged()
    {
        for (int place = 0; place < Places; place++)
        {
            if (places[place].Before is { } before && !AreAlike(place, before, WithoutAbsentFields(place)))
                return true;
        }

        return false;
    }

    /// <summary>Ends a turn. False if it has put a field out of range.</summary>
    public bool Accept()
    {
        for (int place = 0; place < Places; place++)
        {
            if (places[place].Before is null)
                continue;
            (places[place].Values, places[place].Before) = (WithoutAbsentFields(place), null);
            if (!IsInRange(place) && CountOf(place) > 0)
                return false;
        }

        return true;
    }

    /// <summary>Lets a copy take a turn of its own.</summary>
    public void BeginTurn()
    {
        for (int place = 0; place < Places; place++)
            places[place].Before = null;
    }

    ComponentShape ShapeOf(int place) => abstraction.Shape.Component(ComponentOf(place));

    void Write(int place, long?[] values)
    {
        ref var written = ref places[place];
        written.Before ??= written.Values;
        (written.Values, written.Local) = (values, Unnumbered);
    }

    bool AreAlike(int place, long?[] left, long?[] right)
    {
        var fields = ShapeOf(place).Fields;
        for (int field = 0; field < left.Length; field++)
        {
            if (fields[field].Domain is ReferenceDomain ? !IsOneAgent(left[field], right[field]) : left[field] != right[field])
                return false;
        }

        return true;

        bool IsOneAgent(long? first, long? second) => Resolve(first) == Resolve(second) && first != Abstraction.Somebody;
    }

    long?[] WithoutAbsentFields(int place)
    {
        var shape = ShapeOf(place);
        long?[] values = ValuesOf(place);
        for (int field = 0; field < values.Length; field++)
        {
            if (shape.IsPresent(field, values) || values[field] == shape.Fields[field].Domain.Decode(0))
                continue;
            values = [.. values];
            values[field] = shape.Fields[field].Domain.Decode(0);
        }

        return values;
    }

    bool IsInRange(int place)
    {
        var fields = ShapeOf(place).Fields;
        long?[] values = ValuesOf(place);
        for (int field = 0; field < values.Length; field++)
        {
            bool isAgent = fields[field].Domain is ReferenceDomain && values[field] is not null;
            if (!isAgent && !fields[field].Domain.TryEncode(values[field], out _))
                return false;
        }

        return true;
    }
}

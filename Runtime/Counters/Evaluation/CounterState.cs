using PiisDsl.Language.Models;

namespace PiisDsl.Counters;

/// <summary>An abstract state in the middle of a step. It keeps track of what the current turn has written.</summary>
internal sealed class CounterState
{
    public CounterState(Abstraction abstraction, Census census, Chooser chooser)
        : this(new Partition(abstraction, census, chooser), null, census.Facts)
    {
        for (int place = 0; place < Places.Count; place++)
        {
            if (Places[place].IsIndividual)
                Pointers.Sharpen(place);
        }
    }

    /// <summary>A copy, which makes its own decisions.</summary>
    public CounterState(CounterState original, Chooser chooser)
        : this(new Partition(original.Places, chooser), original.Pointers, original.Constraints.Known)
    {
    }

    CounterState(Partition places, Pointers? pointers, LinearForm[] constraints) =>
        (Places, Pointers, Constraints) = (places, new Pointers(places, pointers), new CountConstraints(places, constraints));

    public Partition Places { get; }

    public Pointers Pointers { get; }

    public CountConstraints Constraints { get; }

    /// <summary>In a <see cref="Trial"/>, the individual for which code runs, and the only one that it may write.</summary>
    public int? Subject { get; set; }

    public void BeginTurn()
    {
        for (int place = 0; place < Places.Count; place++)
            Places[place].Before = null;
    }

    public void Write(int place, long?[] values)
    {
        ref var written = ref Places[place];
        written.Before ??= written.Values;
        (written.Values, written.Local) = (values, Occupants.Unnumbered);
    }

    /// <summary>Describes a change that the turn may have made. Null only if everything is surely as at its start.</summary>
    public string? FindChange()
    {
        for (int place = 0; place < Places.Count; place++)
        {
            if (Places[place] is not { Before: { } before, Values: var after })
                continue;
            var shape = Places.ShapeOf(place);
            for (int field = 0; field < before.Length; field++)
            {
                bool isReference = shape.Fields[field].Domain.IsReference;
                bool isSame = isReference ? Pointers.AreSurelySame(before[field], after[field]) : before[field] == after[field];
                if (!isSame && shape.IsPresent(field, after))
                    return shape.DescribeChange(field, after[field]);
            }
        }

        return null;
    }

    /// <inheritdoc cref="Language.Models.Commit" path="/summary"/>
    public RangeFault? Commit()
    {
        for (int place = 0; place < Places.Count; place++)
        {
            ref var written = ref Places[place];
            if (written.Before is null)
                continue;
            (written.Values, written.Before) = ([.. written.Values], null);
            Places.ShapeOf(place).ClearAbsentFields(written.Values);
            if (Places.ShapeOf(place).CheckRanges(written.Values) is { } fault && Places.SizeOf(place) > 0)
                return fault;
        }

        return null;
    }
}

using PiisDsl.Language.Models;

namespace PiisDsl.Language.Tables;

/// <summary>A machine together with the state that it was last known to be in.</summary>
internal sealed class Instance(ComponentShape shape, IMachine machine)
{
    readonly long?[] stored = new long?[shape.Fields.Count];
    readonly bool hasAbsentFields = shape.Fields.FindIndex(member => member.Presence is not null) >= 0;

    public ComponentShape Shape { get; } = shape;

    public IMachine Machine { get; } = machine;

    public StateLayout Layout => field ??= new(Shape.Fields);

    /// <summary>The state that was last loaded or accepted. The array is never changed, so it can be kept.</summary>
    public long?[] Values { get; private set; } = new long?[shape.Fields.Count];

    /// <summary>The same, packed. That is only for a state of up to <see cref="StateLayout.MaxBits"/> bits.</summary>
    public ulong State => Layout.Pack(Values);

    /// <summary>Says how the first of some machines differs from its <see cref="Values"/>, or returns null if none does.</summary>
    public static string? FindChange(Instance[] instances)
    {
        (instances[0].Machine as IOwnsStorage)?.ForgetOwners();
        foreach (var instance in instances)
        {
            if (instance.ReadChangedField() is >= 0 and int field)
                return instance.Shape.DescribeChange(field, instance.stored[field]);
        }

        return null;
    }

    /// <summary>Takes the fields of some machines as their new <see cref="Values"/>, or says why those are no state.</summary>
    public static CallResult Accept(Instance[] instances)
    {
        (instances[0].Machine as IOwnsStorage)?.ForgetOwners();
        try
        {
            RangeFault? fault = null;
            foreach (var instance in instances)
                fault ??= instance.Accept();
            return CallResult.Committed(fault);
        }
        catch (InvalidStateException invalid)
        {
            return new CallResult(CallStatus.Faulted, invalid.Message, invalid as NoRoomException);
        }
    }

    /// <summary>The same for new members of one component, which must be in a valid state.</summary>
    public static void AcceptNew(Instance[] instances)
    {
        if (Accept(instances).Fault is { } complaint)
            throw new InvalidModelException($"new {instances[0].Shape.Name}() {complaint}");
    }

    /// <summary>Makes the machine what <c>new()</c> gives, without looking at its fields.</summary>
    public void Renew()
    {
        try
        {
            Machine.Reset();
        }
        catch (Exception exception) when (Call.IsFault(exception))
        {
            throw new InvalidModelException($"new {Shape.Name}() {Call.Describe(exception)}");
        }
    }

    /// <summary>Sets the machine to what <c>new()</c> gives, which must be a valid state, and returns that packed.</summary>
    public ulong Reset()
    {
        Renew();
        AcceptNew([this]);
        return State;
    }

    public void Load(ulong state) => Load(Layout.Unpack(state));

    public void Load(long?[] values)
    {
        Values = values;
        Machine.Load(values);
    }

    /// <summary>The machine's fields as they are, in range or not.</summary>
    public long?[] Peek()
    {
        (Machine as IOwnsStorage)?.ForgetOwners();
        ReadChangedField();
        return (long?[])stored.Clone();
    }

    RangeFault? Accept()
    {
        bool hasChanged = ReadChangedField() >= 0;
        var fault = Shape.CheckRanges(stored);
        if (fault is null && hasChanged)
            Values = (long?[])stored.Clone();
        return fault;
    }

    /// <summary>Reads the machine, and gives the first field that differs from <see cref="Values"/>, or -1.</summary>
    int ReadChangedField()
    {
        Machine.Store(stored);
        if (hasAbsentFields)
            Shape.ClearAbsentFields(stored);
        for (int field = 0; field < stored.Length; field++)
        {
            if (stored[field] != Values[field])
                return field;
        }

        return -1;
    }
}

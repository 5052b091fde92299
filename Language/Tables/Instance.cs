using PiisDsl.Language.Models;

namespace PiisDsl.Language.Tables;

/// <summary>A machine that is set and read by packed states.</summary>
internal sealed class Instance(ComponentShape shape, IMachine machine)
{
    readonly long?[] loaded = new long?[shape.Fields.Count];
    readonly long?[] stored = new long?[shape.Fields.Count];

    public ComponentShape Shape { get; } = shape;

    public IMachine Machine { get; } = machine;

    public StateLayout Layout { get; } = new(shape.Fields);

    /// <summary>The state that was last loaded or accepted.</summary>
    public ulong State { get; private set; }

    /// <summary>Sets the machine to its initial state and returns that.</summary>
    public ulong Reset()
    {
        try
        {
            Machine.Reset();
        }
        catch (Exception exception) when (Call.IsFault(exception))
        {
            throw new InvalidModelException($"new {Shape.Name}() {Call.Describe(exception)}");
        }

        return Accept() is { } complaint ? throw new InvalidModelException($"new {Shape.Name}() {complaint}") : State;
    }

    public void Load(ulong state)
    {
        if (state != State)
            Layout.Unpack(State = state, loaded);
        Machine.Load(loaded);
    }

    /// <summary>Says how the machine differs from <see cref="State"/>, or returns null if it does not.</summary>
    public string? FindChange()
    {
        Machine.Store(stored);
        for (int field = 0; field < stored.Length; field++)
        {
            if (stored[field] != loaded[field])
                return $"{Shape.Name}.{Shape.Fields[field].Name} to {Shape.Fields[field].Domain.Format(stored[field])}";
        }

        return null;
    }

    /// <summary>Takes the machine's fields as the new <see cref="State"/>, or says which of them is out of range.</summary>
    public string? Accept()
    {
        Machine.Store(stored);
        int invalid = Layout.Pack(stored, out ulong state);
        if (invalid >= 0)
        {
            var (name, domain) = Shape.Fields[invalid];
            return $"sets {Shape.Name}.{name} to {domain.Format(stored[invalid])}, outside {domain.Description}";
        }

        State = state;
        for (int field = 0; field < stored.Length; field++)
            loaded[field] = stored[field];
        return null;
    }
}

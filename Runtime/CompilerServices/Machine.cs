using System.ComponentModel;
using System.Runtime.InteropServices;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.CompilerServices;

/// <summary>
/// For generated code. Holds one instance of a user's type and reaches its members by index, in the order in which the
/// <see cref="ComponentDefinition"/> lists them. A bool travels as 0 or 1, an enum as its number, a <c>ulong</c> by its bits.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Machine : IMachine, IOwnsStorage, IKnowsAgents
{
    /// <summary>The instance, if references can point to it.</summary>
    public virtual object? Agent => null;

    internal Neighbourhood Neighbourhood { get; set; } = null!;

    /// <summary>Null unless its type has a keyed field.</summary>
    internal EntryTable? Entries { get; set; }

    /// <summary>Gives the instance its place in a topology. It is called once every member of the system has been reset.</summary>
    public virtual void Seat(Position position)
    {
    }

    /// <summary>Replaces the instance with a new one. It is called before any other member.</summary>
    public abstract void Reset();

    /// <summary>Sets every field of the instance.</summary>
    public abstract void Load(long?[] fields);

    /// <summary>Copies out every field of the instance.</summary>
    public abstract void Store(long?[] fields);

    /// <summary>Evaluates the guard of an action or handler; true if it has none.</summary>
    public abstract bool Allows(int routine, Machine? environment, long?[] arguments);

    /// <summary>Runs an action or handler; false if it returns false.</summary>
    public abstract bool Run(int routine, Machine? environment, long?[] arguments);

    /// <summary>Evaluates a proposition.</summary>
    public abstract long? Read(int proposition);

    /// <summary>What <see cref="Store"/> throws if the state is not one that the definition allows.</summary>
    /// <param name="complaint">The rest of a sentence about the step: "leaves 3 items in Server.Inbox, whose capacity is 2".</param>
    protected static Exception Invalid(string complaint) => new InvalidStateException(complaint);

    /// <summary>The agent that a field or an argument stands for.</summary>
    protected T? AgentAt<T>(long? number)
        where T : class => (T?)Neighbourhood.AgentAt(number);

    /// <summary>The number that stands for an agent. It throws for any other object.</summary>
    protected long? NumberOf(object? agent) => Neighbourhood.NumberOf(agent);

    /// <summary>The Guid that a field stands for.</summary>
    protected static Guid? GuidAt(long? number) =>
        number is { } value ? new Guid(MemoryMarshal.AsBytes<long>([value, 0])) : null;

    /// <summary>The number that <see cref="GuidAt"/> was given for a Guid or, for a new one, a random number.</summary>
    protected static long? NumberOfGuid(Guid? value) =>
        value is { } guid && MemoryMarshal.Cast<Guid, long>(new ReadOnlySpan<Guid>(in guid)) is [var low, var high] ? low ^ high : null;

    /// <summary>All agents of a type but this one and the arguments from <paramref name="firstAgent"/> on.</summary>
    protected Others<T> OthersOf<T>(long?[] arguments, int firstAgent)
        where T : class => new(Neighbourhood.Others<T>(this, arguments.AsSpan(firstAgent)));

    /// <summary>For <see cref="Store"/>: throws if another field of the system holds the same array or queue.</summary>
    protected void Own(object storage, string path) => Neighbourhood.Own(storage, path);

    /// <summary>For <see cref="Load"/>: the items of the set or dictionary that starts at a field.</summary>
    /// <param name="outer">The item of another collection that it lies in, if any.</param>
    protected IEnumerable<Item> ItemsOf(long?[] fields, int field, Item? outer)
    {
        long?[] outerKeys = [.. outer?.Keys ?? []];
        return from index in Enumerable.Range(Entries!.IndexOf(field, outerKeys), Entries.CountAlike(field, outerKeys.Length))
               where fields[Entries.Declared.Fields.Count + index] == 1
               select new Item(fields, Entries, Entries[index].Keys);
    }

    /// <summary>The item that has some keys in a keyed field. It throws if one is out of its range.</summary>
    /// <param name="outer">The item of another collection that it lies in, if any.</param>
    protected Item ItemAt(long?[] fields, int field, Item? outer, params long?[] keys)
    {
        long?[] all = [.. outer?.Keys ?? [], .. keys];
        return Entries!.IndexOf(field, all) >= 0 ? new Item(fields, Entries, all) : throw Invalid(Item.DescribeMisfit(Entries, field, all));
    }

    /// <summary>For <see cref="Run"/>: takes the task of an action of several steps that has just been called.</summary>
    protected static void Follow(Task action) => Coroutine.Running.Follow(action);

    static Machine? Unwrap(IMachine? machine) => (Machine?)((machine as SteppedMachine)?.Real ?? machine);

    // Generated code writes only the items that there are.
    void IMachine.Store(long?[] fields)
    {
        int declared = Entries?.Declared.Fields.Count ?? 0;
        for (int field = 0; field < declared; field++)
        {
            if (Entries!.Declared.Fields[field] is { IsKeyed: true } keyed)
                Array.Fill(fields, keyed.Domain.Decode(0), declared + Entries.IndexOf(field, []), Entries.CountAlike(field, keys: 0));
        }

        Store(fields);
        for (int field = 0; field < declared; field++)
            fields[field] = Entries!.Declared.Fields[field].IsKeyed ? 0 : fields[field];
    }

    object? IKnowsAgents.AgentAt(long? number) => Neighbourhood.AgentAt(number);

    void IOwnsStorage.ForgetOwners() => Neighbourhood?.ForgetOwners();

    bool IMachine.Allows(int routine, IMachine? environment, long?[] arguments) => Allows(routine, Unwrap(environment), arguments);

    bool IMachine.Run(int routine, IMachine? environment, long?[] arguments) => Run(routine, Unwrap(environment), arguments);
}

using System.ComponentModel;
using PiisDsl.Language.Tables;

namespace PiisDsl.CompilerServices;

/// <summary>
/// For generated code. Holds one instance of a user's type and reaches its members by index, in the order in which the
/// <see cref="ComponentDefinition"/> lists them. A bool travels as 0 or 1, an enum as its number, a <c>ulong</c> by its bits.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Machine : IMachine
{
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

    bool IMachine.Allows(int routine, IMachine? environment, long?[] arguments) => Allows(routine, (Machine?)environment, arguments);

    bool IMachine.Run(int routine, IMachine? environment, long?[] arguments) => Run(routine, (Machine?)environment, arguments);
}

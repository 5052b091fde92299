using PiisDsl.Language.Models;

namespace PiisDsl.Language.Tables;

/// <summary>
/// One live instance of a template or an environment. At run time it wraps the user's object; in the compiler it interprets the source.
/// Fields, routines and propositions go by their index in the component's shape. What the user's code throws passes through.
/// </summary>
internal interface IMachine
{
    /// <summary>Becomes what <c>new()</c> gives.</summary>
    void Reset();

    void Load(long?[] fields);

    void Store(long?[] fields);

    /// <summary>Evaluates the routine's <c>When</c>; true if it has none.</summary>
    bool Allows(int routine, IMachine? environment, long?[] arguments);

    /// <summary>Runs the routine's body; false if the body returns false.</summary>
    bool Run(int routine, IMachine? environment, long?[] arguments);

    long? Read(int proposition);
}

/// <summary>A machine whose fields can hold arrays and queues, no two of them the same one.</summary>
internal interface IOwnsStorage
{
    /// <summary>Begins one reading of several machines' fields, in which each array and queue must turn up once.</summary>
    void ForgetOwners();
}

/// <summary>Ends tabulation. Unlike other exceptions from a machine, it is not a fault of the model.</summary>
internal class TabulationStoppedException(string reason) : Exception(reason);

/// <summary>A component has more states, or more combinations with the environment, than the budget allows.</summary>
internal sealed class StateBudgetException(string reason) : TabulationStoppedException(reason);

/// <summary>The model cannot be tabulated: it has no valid initial state, or its code does not give the same result twice.</summary>
internal sealed class InvalidModelException(string reason) : TabulationStoppedException(reason)
{
    public static InvalidModelException NotRepeatable(string call) => new(
        $"{call} does not give the same result twice. It depends on something outside the model, such as a static field, a clock or " +
        "a random number. Keep state in instance fields, and make choices parameters of the action");
}

/// <summary>Thrown by an interpreting machine that has proved that a call never returns.</summary>
internal sealed class EndlessCallException() : Exception("The call never returns.");

/// <summary>Thrown by an interpreting machine where the C# throws. Running the real method tells what that throws.</summary>
internal sealed class InterpretedThrowException() : Exception("The interpreted code throws.");

/// <summary>Thrown by an interpreting machine that cannot say what a call does, or has run out of its budget.</summary>
internal sealed class GaveUpException(string reason) : TabulationStoppedException(reason)
{
    public static GaveUpException NotLowered(string name) => new($"'{name}' is not part of the step program");
}

/// <summary>Thrown by a machine whose fields cannot be stored. The message is the rest of a sentence about the step.</summary>
internal class InvalidStateException(string complaint) : Exception(complaint);

/// <summary>A collection has no room for an item, but only because of a window that the checker has picked.</summary>
/// <param name="value">One that the window lacks.</param>
internal sealed class NoRoomException(string complaint, WindowDomain window, long value) : InvalidStateException(complaint)
{
    public WindowDomain Window => window;

    public long Value => value;
}

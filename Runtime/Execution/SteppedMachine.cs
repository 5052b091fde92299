using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Execution;

/// <summary>
/// A real object with actions of several steps. Their places and locals lie in the compiler's state machines, where they can be neither
/// read nor set. So the fields for them hold what the step program has foreseen, and a method runs only forward, from its start.
/// </summary>
/// <param name="declaredFields">The entries of collections follow these, and belong to the real object.</param>
internal sealed class SteppedMachine(IMachine real, ComponentShape shape, int declaredFields) : IMachine, IOwnsStorage
{
    // A finally block that awaits holds an exception back.
    const int MostStepsToUnwind = 256;

    readonly int firstField = shape.Routines.Min(routine => routine.Place?.Field) ?? shape.Fields.Count;
    readonly Dictionary<int, Coroutine> suspended = [];
    long?[] remembered = [];

    public IMachine Real => real;

    /// <summary>The fields after the step that is about to run; null if the step program says that it throws.</summary>
    public long?[]? Foreseen { get; set; }

    public static bool IsNeededFor(ComponentShape shape) => shape.Routines.FindIndex(routine => routine.Place is not null) >= 0;

    /// <summary>The real method has ended just if the step program says so.</summary>
    public bool IsInStep(MethodPlace place) => suspended.ContainsKey(place.Field) == (remembered[place.Field] != 0);

    public void Reset()
    {
        real.Reset();
        suspended.Clear();
        remembered = shape.FirstValues();
    }

    /// <summary>Afterwards a method that is under way cannot go on, though every other routine can run.</summary>
    public void Load(long?[] fields)
    {
        real.Load(fields);
        suspended.Clear();
        remembered = fields;
    }

    public void Store(long?[] fields)
    {
        real.Store(fields);
        Array.Copy(remembered, firstField, fields, firstField, declaredFields - firstField);
    }

    public bool Allows(int routine, IMachine? environment, long?[] arguments) => shape.Routines[routine].Place switch
    {
        { } place when remembered[place.Field] != place.Number => false,
        { Number: > 0 } place => suspended[place.Field].MayResume(ChoiceOf(routine, arguments)),
        _ => real.Allows(routine, environment, arguments),
    };

    public bool Run(int routine, IMachine? environment, long?[] arguments)
    {
        if (shape.Routines[routine].Place is not { } place)
            return real.Run(routine, environment, arguments);

        if (suspended.Remove(place.Field, out var method))
            method.Resume(ChoiceOf(routine, arguments));
        else
            (method = new Coroutine()).Start(() => real.Run(routine, environment, arguments));
        for (int step = 0; Foreseen is null && method.IsSuspended && step < MostStepsToUnwind; step++)
            method.Resume(ChosenValue.None);

        if (method.IsSuspended)
            suspended[place.Field] = method;
        remembered = Foreseen ?? remembered;
        return true;
    }

    public long? Read(int proposition) => real.Read(proposition);

    public void ForgetOwners() => (real as IOwnsStorage)?.ForgetOwners();

    ChosenValue ChoiceOf(int routine, long?[] arguments) => new(arguments, shape.Routines[routine].Choices.Count, real as IKnowsAgents);
}

using PiisDsl.Language.Models;

namespace PiisDsl.Language.Tables;

internal enum CallStatus
{
    Disabled,
    Moved,
    Faulted,
    NeverReturns,
}

/// <param name="Fault">What went wrong, as the rest of a sentence that starts with the member's name.</param>
internal readonly record struct CallResult(CallStatus Status, string? Fault = null, Exception? Cause = null)
{
    /// <summary>The field that has left its range, if that is the fault.</summary>
    public RangeFault? RangeFault { get; init; }

    /// <summary>How a <see cref="Commit"/> ends.</summary>
    public static CallResult Committed(RangeFault? fault) =>
        fault is null ? new(CallStatus.Moved) : new(CallStatus.Faulted, fault.ToString()) { RangeFault = fault };

    public static CallResult Threw(Callee callee, string what, Exception? cause = null) => new(
        cause is EndlessCallException ? CallStatus.NeverReturns : CallStatus.Faulted,
        callee == Callee.Guard ? $"has a guard that {what}" : what,
        cause);
}

/// <summary>Carries out a <see cref="TurnProgram"/> on machines: the user's own objects, or the interpreter's.</summary>
internal static class Call
{
    public const string NeverReturns = "never returns";

    public const string Throws = "throws";

    /// <summary>Runs a routine from the instances' current states. After <see cref="CallStatus.Moved"/> they hold the new ones.</summary>
    /// <param name="reached">Every instance that the routine can reach, its own first.</param>
    public static CallResult Routine(Instance[] reached, int routine, Instance? environment, long?[] arguments) =>
        Run(TurnProgram.Of(reached[0].Shape.Routines[routine]), reached, routine, environment, arguments, out _);

    /// <summary>Reads a proposition in the instance's current state. If that fails, the result has a fault.</summary>
    public static CallResult Proposition(Instance self, int proposition, out long? value)
    {
        if (self.Shape.Propositions[proposition].Element is not { } field)
            return Run(TurnProgram.OfProposition, [self], proposition, environment: null, [], out value);
        value = self.Shape.IsPresent(field, self.Values) ? self.Values[field] : null;
        return default;
    }

    /// <summary>A static initializer that throws is no fault of one step, and no step program foresees it.</summary>
    public static bool IsFault(Exception exception) => exception is not (TabulationStoppedException or TypeInitializationException);

    public static string Describe(Exception exception) => exception switch
    {
        EndlessCallException => NeverReturns,
        InterpretedThrowException => Throws,
        InvalidStateException => exception.Message,
        _ => $"{Throws} {exception.GetType().Name}: {exception.Message.TrimEnd('.')}",
    };

    static CallResult Run(TurnOperation[] program, Instance[] reached, int index, Instance? environment, long?[] arguments, out long? value)
    {
        var callee = Callee.Body;
        value = null;
        try
        {
            foreach (var operation in program)
            {
                switch (operation)
                {
                    case CallCode call:
                        callee = call.Callee;
                        value = Invoke(reached[0].Machine, callee, index, environment?.Machine, arguments);
                        break;
                    case ForbidChange ban when !ban.OnlyIfFalse || value == 0:
                        if (Instance.FindChange(ban.OnlyOfEnvironment ? [environment!] : reached) is { } change)
                            return new CallResult(CallStatus.Faulted, ban.Complaint(change));
                        break;
                    case RefuseIfFalse when value == 0:
                        return default;
                    case Commit:
                        return Instance.Accept(reached);
                    case not (CallCode or ForbidChange or RefuseIfFalse):
                        throw new ArgumentOutOfRangeException(nameof(program));
                }
            }

            return default;
        }
        catch (Exception exception) when (IsFault(exception))
        {
            return CallResult.Threw(callee, Describe(exception), exception);
        }
    }

    static long? Invoke(IMachine machine, Callee callee, int index, IMachine? environment, long?[] arguments) => callee switch
    {
        Callee.Guard => machine.Allows(index, environment, arguments) ? 1 : 0,
        Callee.Body => machine.Run(index, environment, arguments) ? 1 : 0,
        _ => machine.Read(index),
    };
}

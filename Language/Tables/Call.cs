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
internal readonly record struct CallResult(CallStatus Status, string? Fault = null, Exception? Cause = null);

/// <summary>Runs one routine or proposition and decides whether that was a fault. Tabulation and replay both go through here.</summary>
internal static class Call
{
    public const string NeverReturns = "never returns";

    /// <summary>Runs a routine that reaches no other agent.</summary>
    public static CallResult Routine(Instance self, int routine, Instance? environment, long?[] arguments) =>
        Routine(self, routine, environment, arguments, environment is null ? [self] : [self, environment]);

    /// <summary>Runs a routine from the instances' current states. After <see cref="CallStatus.Moved"/> they hold the new ones.</summary>
    /// <param name="reached">Every instance that the routine can reach, its own included.</param>
    public static CallResult Routine(Instance self, int routine, Instance? environment, long?[] arguments, Instance[] reached)
    {
        bool isInGuard = true;
        try
        {
            bool isAllowed = self.Machine.Allows(routine, environment?.Machine, arguments);
            if (Instance.FindChange(reached) is { } written)
                return Faulted($"has a guard that changes {written}");
            if (!isAllowed)
                return default;

            isInGuard = false;
            if (!self.Machine.Run(routine, environment?.Machine, arguments))
                return Instance.FindChange(reached) is { } change ? Faulted($"returns false after changing {change}") : default;
            bool isSync = self.Shape.Routines[routine].Kind == RoutineKind.Sync;
            if (isSync && environment is not null && Instance.FindChange([environment]) is { } shared)
                return Faulted($"changes {shared}, but an agent's sync action may only read the environment");
        }
        catch (Exception exception) when (IsFault(exception))
        {
            return Threw(exception, isInGuard ? "has a guard that " : "");
        }

        return Accepted(reached);
    }

    /// <summary>Runs the initial method of an instance that has just been made, and whose fields need not be in range yet.</summary>
    public static CallResult Initial(Instance self, long?[] arguments, Instance[] reached)
    {
        try
        {
            if (!self.Machine.Run(self.Shape.InitialRoutine, null, arguments))
                return default;
        }
        catch (Exception exception) when (IsFault(exception))
        {
            return Threw(exception, "");
        }

        return Accepted(reached);
    }

    /// <summary>Reads a proposition in the instance's current state. If that fails, the result has a fault.</summary>
    public static CallResult Proposition(Instance self, int proposition, out long? value)
    {
        value = null;
        try
        {
            value = self.Machine.Read(proposition);
            return Instance.FindChange([self]) is { } change ? Faulted($"is a proposition, but changes {change}") : default;
        }
        catch (Exception exception) when (IsFault(exception))
        {
            return Threw(exception, "");
        }
    }

    public static bool IsFault(Exception exception) => exception is not TabulationStoppedException;

    public static string Describe(Exception exception) => exception switch
    {
        EndlessCallException => NeverReturns,
        InvalidStateException => exception.Message,
        _ => $"throws {exception.GetType().Name}: {exception.Message.TrimEnd('.')}",
    };

    static CallResult Accepted(Instance[] reached) =>
        Instance.Accept(reached) is { } complaint ? Faulted(complaint) : new CallResult(CallStatus.Moved);

    static CallResult Faulted(string fault) => new(CallStatus.Faulted, fault);

    static CallResult Threw(Exception exception, string subject) =>
        new(exception is EndlessCallException ? CallStatus.NeverReturns : CallStatus.Faulted, subject + Describe(exception), exception);
}

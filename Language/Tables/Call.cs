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

    /// <summary>Runs a routine from the instances' current states. After <see cref="CallStatus.Moved"/> they hold the new ones.</summary>
    public static CallResult Routine(Instance self, int routine, Instance? environment, long?[] arguments)
    {
        bool isInGuard = true;
        try
        {
            bool isAllowed = self.Machine.Allows(routine, environment?.Machine, arguments);
            if (FindChange(self, environment) is { } written)
                return Faulted($"has a guard that changes {written}");
            if (!isAllowed)
                return default;

            isInGuard = false;
            if (!self.Machine.Run(routine, environment?.Machine, arguments))
                return FindChange(self, environment) is { } change ? Faulted($"returns false after changing {change}") : default;
        }
        catch (Exception exception) when (IsFault(exception))
        {
            return Threw(exception, isInGuard ? "has a guard that " : "");
        }

        if (environment is not null && self.Shape.Routines[routine].Kind == RoutineKind.Sync && environment.FindChange() is { } shared)
            return Faulted($"changes {shared}, but an agent's sync action may only read the environment");
        return (self.Accept() ?? environment?.Accept()) is { } complaint ? Faulted(complaint) : new CallResult(CallStatus.Moved);
    }

    /// <summary>Reads a proposition in the instance's current state. If that fails, the result has a fault.</summary>
    public static CallResult Proposition(Instance self, int proposition, out long? value)
    {
        value = null;
        try
        {
            value = self.Machine.Read(proposition);
        }
        catch (Exception exception) when (IsFault(exception))
        {
            return Threw(exception, "");
        }

        return self.FindChange() is { } change ? Faulted($"is a proposition, but changes {change}") : default;
    }

    public static bool IsFault(Exception exception) => exception is not TabulationStoppedException;

    public static string Describe(Exception exception) =>
        exception is EndlessCallException ? NeverReturns : $"throws {exception.GetType().Name}: {exception.Message.TrimEnd('.')}";

    static string? FindChange(Instance self, Instance? environment) => self.FindChange() ?? environment?.FindChange();

    static CallResult Faulted(string fault) => new(CallStatus.Faulted, fault);

    static CallResult Threw(Exception exception, string subject) =>
        new(exception is EndlessCallException ? CallStatus.NeverReturns : CallStatus.Faulted, subject + Describe(exception), exception);
}

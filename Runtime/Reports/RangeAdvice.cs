using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>Says what to do about a field that leaves its range, or a queue that exceeds its capacity.</summary>
internal static class RangeAdvice
{
    const string DropTheRange = "Make it an int without [Between].";

    /// <summary>Null for any other fault.</summary>
    public static string? For(FaultException fault)
    {
        if (fault.Result.RangeFault is { Domain: EnumDomain })
            return "If the value is right, add a member for it to the enum. Otherwise give the action a guard that stops it.";
        if (fault.Result.RangeFault is { } range)
        {
            return ForCounterOfAgents(fault.Way, range)
                ?? "If the value is right, widen the field's [Between]. If it grows without end, as a version does, "
                + "make it an int or a long without one.";
        }

        // Compiled libraries word this fault themselves.
        bool isOverfull = fault.Message.Contains("whose capacity is", StringComparison.Ordinal);
        return isOverfull && fault.InnerException is null or InvalidStateException
            ? "If the queue must hold that many, raise its [Capacity]. Otherwise let the action wait until there is room."
            : null;
    }

    /// <summary>For a field that leaves its range in an abstraction, but in no system that was searched.</summary>
    public static string ForPossible(RangeFault fault) =>
        $"{fault.Field} may leave {fault.Domain.Description} in a larger system. If {fault.Field} counts agents, no range fits every n. "
        + DropTheRange;

    /// <summary>No range is wide enough for a field that counts agents.</summary>
    static string? ForCounterOfAgents(Trace way, RangeFault fault)
    {
        if (way.Moves is not [.., { Faults: true, Initiator: { } last }] || fault.Domain is not IntegerDomain(var min, var max))
            return null;
        int step = fault.Value == max + 1 ? 1 : fault.Value == min - 1 ? -1 : 0;
        for (int member = 0; member < way.Roster.Count && step != 0; member++)
        {
            var shape = way.Roster.ShapeOf(member);
            int field = shape.Fields.FindIndex(each => $"{shape.Name}.{each.Name}" == fault.Field);
            if (field >= 0 && CountsAgents(way, member, field, step, last))
                return $"{fault.Field} seems to count agents, so no range fits every n. {DropTheRange}";
        }

        return null;
    }

    /// <summary>Several agents have each moved the field by one step, and none by more.</summary>
    static bool CountsAgents(Trace way, int member, int field, int step, int last)
    {
        var roster = way.Roster;
        long[] shares = new long[roster.Count];
        shares[last] = step;
        foreach (var move in way.Moves)
        {
            if (move.Updates.FirstOrDefault(update => update.Member == member) is not { } update)
                continue;
            long? change = roster.ValuesOf(member, update.To)[field] - roster.ValuesOf(member, update.From)[field];
            shares[move.Initiator ?? member] += change.GetValueOrDefault();
        }

        int counted = shares.Count(share => share == step);
        return shares[member] == 0 && counted > 1 && counted == shares.Count(share => share != 0);
    }
}

using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>Says what to do about a field that leaves its range, or a queue that exceeds its capacity.</summary>
internal static class RangeAdvice
{
    /// <summary>Null for any other fault.</summary>
    public static string? For(FaultException fault)
    {
        if (fault.InnerException is not (null or InvalidStateException))
            return null;
        if (fault.Message.Contains(", outside ", StringComparison.Ordinal))
        {
            return ForCounterOfAgents(fault)
                ?? "If the value is right, widen the field's [Between]. If it grows without end, as a version does, let it wrap around, "
                + "or give the action a guard that stops it at the bound.";
        }

        return fault.Message.Contains("whose capacity is", StringComparison.Ordinal)
            ? "If the queue must hold that many, raise its [Capacity]. Otherwise let the action wait until there is room."
            : null;
    }

    /// <summary>For a field that leaves its range in an abstraction, but in no system that was searched.</summary>
    public static string ForPossible(RangeFault fault) =>
        $"{fault.Field} may leave {fault.Domain.Description} in a larger system. If {fault.Field} counts agents, no range fits every n. "
        + AskTheAgents("T");

    static string AskTheAgents(string template) => "Ask the agents instead: give the action a parameter "
        + $"Others<{template}>, and use others.Count(test), others.All(test) or others.Any(test).";

    /// <summary>No range is wide enough for a field that counts agents.</summary>
    static string? ForCounterOfAgents(FaultException fault)
    {
        var (way, roster) = (fault.Way, fault.Way.Roster);
        if (way.Moves is not [.., { Faults: true, Initiator: { } last }])
            return null;
        for (int member = 0; member < roster.Count; member++)
        {
            var shape = roster.ShapeOf(member);
            for (int field = 0; field < shape.Fields.Count; field++)
            {
                string name = $"{shape.Name}.{shape.Fields[field].Name}";
                int? step = DirectionOfOverflow(fault, name, shape.Fields[field].Domain);
                if (step is not null && CountsAgents(way, member, field, step.Value, last))
                    return $"{name} seems to count agents, so no range fits every n. {AskTheAgents(roster.ShapeOf(last).Name)}";
            }
        }

        return null;
    }

    static int? DirectionOfOverflow(FaultException fault, string name, Domain domain)
    {
        return domain is not IntegerDomain(var min, var max) ? null : IsSetTo(max + 1) ? 1 : IsSetTo(min - 1) ? -1 : null;

        bool IsSetTo(long value) => fault.Message.Contains($"sets {name} to {domain.Format(value)},", StringComparison.Ordinal);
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

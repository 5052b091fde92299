using PiisDsl.Language.Models;
using PiisDsl.Traces;

namespace PiisDsl.Reports;

/// <summary>Recognises a field that leaves its range because it counts agents. No range would be wide enough for that.</summary>
internal static class CountingHint
{
    public static string? For(FaultException fault)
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
                {
                    return $"{name} seems to count agents, so no range fits every n. Ask the agents instead: give the action a parameter "
                        + $"Others<{roster.ShapeOf(last).Name}>, and use others.Count(test), others.All(test) or others.Any(test).";
                }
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

using PiisDsl.Language.Models;

namespace PiisDsl.Execution;

/// <summary>Lists who can play the parts of an action in a concrete system.</summary>
internal static class Casting
{
    /// <summary>The members that can initiate an action. A sync action has none, which is one null.</summary>
    public static IEnumerable<int?> Initiators(Population population, JointAction action) =>
        action.IsSync
            ? [null]
            : Enumerable.Range(0, population.Count).Where(member => population.ComponentOf(member) == action.Owner).Cast<int?>();

    /// <summary>Every way to give a move its agent arguments and its partner.</summary>
    public static IEnumerable<Move> Complete(Population population, Move move) =>
        from agents in Arguments(population, move, [])
        from partner in Partners(population, move)
        select move with { Agents = agents, Partner = partner };

    static IEnumerable<int?> Partners(Population population, Move move)
    {
        if (!move.Action!.NeedsPartner)
            return [null];
        return Enumerable.Range(0, population.Count)
            .Where(member => member != move.Initiator && move.Action.Partners[population.ComponentOf(member)] != JointAction.None)
            .Cast<int?>();
    }

    static IEnumerable<long?[]> Arguments(Population population, Move move, long?[] earlier)
    {
        if (earlier.Length == move.Action!.Agents.Count)
            return [earlier];

        var domain = (ReferenceDomain)move.Action.Agents[earlier.Length].Domain;
        int[] templates = population.Shape.TemplatesOf(domain);
        var candidates = Enumerable.Range(0, population.Count)
            .Where(member => templates.Contains(population.ComponentOf(member)))
            .Where(member => member != move.Initiator && !earlier.Contains(member))
            .Select(member => (long?)member);
        if (domain.IsNullable)
            candidates = candidates.Prepend(null);
        return candidates.SelectMany(agent => Arguments(population, move, [.. earlier, agent]));
    }
}

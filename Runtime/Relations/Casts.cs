using PiisDsl.Language.Models;

namespace PiisDsl.Relations;

/// <summary>Who plays the parts of a step, by their indexes in the lineup of a group that has just the outsiders among them.</summary>
/// <param name="Agents">The arguments of the agent parameters.</param>
internal sealed record Cast(Group Group, int? Initiator, int?[] Agents, int? Partner)
{
    public bool IsAmongMembers => Group.Outsiders.Length == 0;
}

/// <summary>Lists the ways to fill the parts of an action, each with a member or with an outsider who joins for it.</summary>
internal static class Casts
{
    public static List<Cast> Of(JointAction action, Group members)
    {
        var shape = members.Lineup.Order.Population.Shape;
        IEnumerable<Cast> casts = [new Cast(members, null, [], null)];
        if (!action.IsSync)
            casts = Players(members, [action.Owner]).Select(player => new Cast(player.Group, player.Agent, [], null));
        foreach (var parameter in action.Agents)
            casts = casts.SelectMany(cast => WithArgument(cast, (ReferenceDomain)parameter.Domain, shape));
        if (action.NeedsPartner)
            casts = casts.SelectMany(cast => WithPartner(cast, action));
        return [.. casts];
    }

    static IEnumerable<Cast> WithArgument(Cast cast, ReferenceDomain domain, ModelShape shape)
    {
        var casts = from player in Players(cast.Group, shape.TemplatesOf(domain))
                    where player.Agent != cast.Initiator && !cast.Agents.Contains(player.Agent)
                    select cast with { Group = player.Group, Agents = [.. cast.Agents, player.Agent] };
        return domain.IsNullable ? casts.Prepend(cast with { Agents = [.. cast.Agents, null] }) : casts;
    }

    static IEnumerable<Cast> WithPartner(Cast cast, JointAction action)
    {
        int[] templates = [.. Enumerable.Range(0, action.Partners.Length).Where(template => action.Partners[template] != JointAction.None)];
        return from player in Players(cast.Group, templates)
               where player.Agent != cast.Initiator
               select cast with { Group = player.Group, Partner = player.Agent };
    }

    /// <summary>Those present who are of some components, and then every outsider who could join.</summary>
    static IEnumerable<Player> Players(Group group, int[] components)
    {
        var seats = group.Lineup.Seats;
        for (int agent = 0; agent < seats.Count; agent++)
        {
            if (components.Contains(seats[agent].Component))
                yield return new Player(group, agent);
        }

        foreach (int template in components.Where(component => component < group.Lineup.Rows.Length))
        {
            foreach (var larger in group.Extensions(template))
                yield return new Player(larger, seats.Count);
        }
    }

    sealed record Player(Group Group, int Agent);
}

using PiisDsl.Language.Models;

namespace PiisDsl.Exports.Ispl;

/// <summary>An action of one ISPL agent.</summary>
/// <param name="name">Its identifier.</param>
/// <param name="moves">Where it is enabled and where it leads; null if it is always enabled and changes nothing.</param>
internal sealed class LocalAction(string name, (int From, int To)[]? moves)
{
    /// <summary>What an agent does in a step that it has no part in.</summary>
    public static readonly LocalAction Stay = new("stay", null);

    public string Name { get; } = name;

    public (int From, int To)[]? Moves { get; } = moves;
}

/// <summary>
/// One call of an action, cut down to a case in which the agents' moves do not depend on the environment's state, nor its move on theirs.
/// ISPL agents see each other's actions but not each other's variables, so that is all they need to agree on.
/// </summary>
/// <param name="Action">The action.</param>
/// <param name="Choice">Its arguments.</param>
/// <param name="Shared">The environment's part, which names the step.</param>
/// <param name="Lead">The initiator's part, if the initiator is an agent.</param>
/// <param name="Partners">By template, the partner's part; null where the template cannot be the partner.</param>
/// <param name="Others">By template, the part of all remaining agents.</param>
internal sealed record IsplStep(
    JointAction Action, int Choice, LocalAction Shared, LocalAction? Lead, LocalAction?[] Partners, LocalAction[] Others)
{
    public IEnumerable<LocalAction> PartsOf(int template) =>
        new[] { Action.Owner == template ? Lead : null, Partners[template], Others[template] }.OfType<LocalAction>();

    /// <summary>Says that the agents fill the step's roles: an initiator and a partner where it has them, and the rest.</summary>
    /// <param name="agents">The agents to fill them with.</param>
    /// <param name="plays">Says that an agent plays a part.</param>
    /// <param name="needsLead">False leaves the initiator out.</param>
    public Condition IsCast(ArraySegment<IsplAgent> agents, Func<IsplAgent, LocalAction, Condition> plays, bool needsLead = true)
    {
        return Cast(agents, needsLead && Lead is not null, Action.NeedsPartner);

        // Halving keeps the text near linear in the number of agents, where listing the pairs of roles would make it cubic.
        Condition Cast(ArraySegment<IsplAgent> some, bool lead, bool partner)
        {
            if (!lead && !partner)
                return Condition.All(some.Select(agent => plays(agent, Others[agent.Template])));
            if (some.Count <= 1)
                return some is [var only] && Role(only, lead, partner) is { } part ? plays(only, part) : Condition.False;

            int half = some.Count / 2;
            return Condition.Any(
                from leadIsLeft in Sides(lead)
                from partnerIsLeft in Sides(partner)
                select Condition.All(
                    Cast(some[..half], leadIsLeft, partnerIsLeft),
                    Cast(some[half..], lead && !leadIsLeft, partner && !partnerIsLeft)));
        }
    }

    static bool[] Sides(bool isNeeded) => isNeeded ? [true, false] : [false];

    LocalAction? Role(IsplAgent agent, bool lead, bool partner) =>
        !lead ? Partners[agent.Template] : !partner && agent.Template == Action.Owner ? Lead : null;
}

internal sealed record IsplAgent(string Name, int Template);

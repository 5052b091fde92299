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
/// <param name="Roles">For each of the action's roles that an agent fills, and by template, its part; null if it cannot fill it.</param>
/// <param name="Others">By template, the part of all remaining agents.</param>
internal sealed record IsplStep(JointAction Action, int Choice, LocalAction Shared, LocalAction?[][] Roles, LocalAction[] Others)
{
    /// <summary>The initiator's part, where that is an agent.</summary>
    public LocalAction Lead => Roles[0][Action.Owner]!;

    public IEnumerable<LocalAction> PartsOf(int template) => Roles.Append(Others).Select(parts => parts[template]).OfType<LocalAction>();

    /// <summary>Says that one of some agents plays each role, and that the rest play the others.</summary>
    /// <param name="plays">Says that an agent plays a part.</param>
    public Condition IsFilled(ArraySegment<IsplAgent> agents, Func<IsplAgent, LocalAction, Condition> plays, LocalAction?[][] roles)
    {
        if (roles.Length == 0)
            return Condition.All(agents.Select(agent => plays(agent, Others[agent.Template])));
        if (agents.Count <= 1)
            return agents is [var only] && roles is [var role] && role[only.Template] is { } part ? plays(only, part) : Condition.False;

        // Halving keeps the text near linear in the number of agents, where listing the pairs of roles would make it cubic.
        int half = agents.Count / 2;
        return Condition.Any(
            from sides in Enumerable.Range(0, 1 << roles.Length)
            let right = roles.Where((_, role) => ((sides >> (roles.Length - 1 - role)) & 1) == 1).ToArray()
            select Condition.All(IsFilled(agents[..half], plays, [.. roles.Except(right)]), IsFilled(agents[half..], plays, right)));
    }
}

internal sealed record IsplAgent(string Name, int Template);

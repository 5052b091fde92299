using PiisDsl.Language.Models;

namespace PiisDsl.Execution;

/// <summary>One member goes from one of its <see cref="LocalStates"/> to another.</summary>
internal sealed record Update(int Member, int From, int To)
{
    public static List<Update> Between(int[] from, int[] to)
    {
        var changed = Enumerable.Range(0, from.Length).Where(member => from[member] != to[member]);
        return [.. changed.Select(member => new Update(member, from[member], to[member]))];
    }
}

/// <summary>One member's part in a step.</summary>
/// <param name="Arguments">The choices, then the agents.</param>
internal sealed record Turn(int Member, int Routine, long?[] Arguments)
{
    public Routine Declaration(Population population) => population.ShapeOf(Member).Routines[Routine];

    /// <summary>"Move(error: 1)", or "Gossip(peer: Node 2)".</summary>
    public string Call(Population population)
    {
        var routine = Declaration(population);
        return Move.FormatCall(routine.Name, [.. routine.Choices, .. routine.Agents], Arguments, population);
    }

    /// <summary>"Robot.Move(error: 1)".</summary>
    public string QualifiedCall(Population population) => $"{population.ShapeOf(Member).Name}.{Call(population)}";
}

/// <summary>One step of a concrete system, or one call of an initial method.</summary>
/// <param name="Action">Null for the silent step.</param>
internal sealed record Move(JointAction? Action, int Choice, int? Initiator, int? Partner)
{
    public static readonly Move Silent = new(null, 0, null, null);

    /// <summary>The arguments of the action's agent parameters.</summary>
    public long?[] Agents { get; init; } = [];

    /// <summary>The members that change, in ascending order.</summary>
    public IReadOnlyList<Update> Updates { get; init; } = [];

    /// <summary>The step does not end, as somebody faults in it.</summary>
    public bool Faults { get; init; }

    public Member[] Parameters => Action is null ? [] : [.. Action.Parameters, .. Action.Agents];

    /// <summary>The choices, then the agents.</summary>
    public long?[] Arguments => Action is null ? [] : [.. Choices.Arguments(Action.Parameters, Choice), .. Agents];

    public static string FormatCall(string name, Member[] parameters, long?[] arguments, Population population)
    {
        var named = parameters.Select((parameter, index) => $"{parameter.Name}: {population.Format(parameter.Domain, arguments[index])}");
        return parameters.Length == 0 ? name : $"{name}({string.Join(", ", named)})";
    }

    /// <summary>"Move(error: 1)".</summary>
    public string Call(Population population) =>
        Action is null ? "silent step" : FormatCall(Action.Name, Parameters, Arguments, population);

    /// <summary>Who runs what: the initiator first, the environment's sync routine last, so that agents read its old state.</summary>
    public IEnumerable<Turn> Turns(Population population)
    {
        if (Action is null)
            yield break;
        if (Initiator is { } initiator)
            yield return new Turn(initiator, Action.Routine, Arguments);
        if (Partner is { } partner)
            yield return Answer(partner, Action.Partners[population.ComponentOf(partner)], population);
        if (!Action.HasOthers)
            yield break;

        int firstAgent = population.Environment is null ? 0 : 1;
        for (int count = 0; count < population.Count; count++)
        {
            int member = (firstAgent + count) % population.Count;
            int routine = Action.Others[population.ComponentOf(member)];
            if (member != Initiator && member != Partner && routine != JointAction.None)
                yield return Answer(member, routine, population);
        }
    }

    /// <summary>False for a step of an async method that is elsewhere in a state.</summary>
    public bool IsInPlace(Population population, long?[][] state) =>
        Initiator is not { } member
        || population.ShapeOf(member).Routines[Action!.Routine].Place is not { } place
        || state[member][place.Field] == place.Number;

    public void ApplyTo(int[] state)
    {
        foreach (var update in Updates)
            state[update.Member] = update.To;
    }

    Turn Answer(int member, int routine, Population population) =>
        new(member, routine, Choices.Arguments(population.ShapeOf(member).Routines[routine].Choices, Choice));
}

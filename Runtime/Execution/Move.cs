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
    public string Call(Population population) => Call(population, population.Format);

    public string Call(Population population, Func<Domain, long?, string> format)
    {
        var routine = Declaration(population);
        return Choices.FormatCall(routine.Name, [.. routine.Choices, .. routine.Agents], Arguments, format);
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

    public Participants Participants => new(Initiator, Agents, Partner);

    /// <summary>"Move(error: 1)".</summary>
    public string Call(Population population) =>
        Action is null ? "silent step" : Choices.FormatCall(Action.Name, Parameters, Arguments, population.Format);

    /// <summary>Who runs what, in the order of <see cref="JointAction.Turns"/>.</summary>
    public IEnumerable<Turn> Turns(Population population)
    {
        foreach (var role in Action?.Turns ?? [])
        {
            foreach (int member in Participants.Playing(role, population))
            {
                int routine = role.Routines[population.ComponentOf(member)];
                var choices = population.ShapeOf(member).Routines[routine].Choices;
                yield return new Turn(member, routine, role.Kind == RoleKind.Initiator ? Arguments : Choices.Arguments(choices, Choice));
            }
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
}

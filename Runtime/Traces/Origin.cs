using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Relations;

namespace PiisDsl.Traces;

/// <summary>How a system gets to the start of a run.</summary>
/// <param name="Opening">The calls of the initial methods.</param>
/// <param name="Initial">The initial state that they give.</param>
/// <param name="Prelude">The steps from there, if the run branches off another.</param>
internal sealed record Origin(IReadOnlyList<Move> Opening, int[] Initial, IReadOnlyList<Move> Prelude)
{
    /// <summary>The origin of a run that starts in an initial state.</summary>
    public static Origin Of(ModelRelations system, Roster roster, bool[] assignment)
    {
        var state = system.Steps.Order.Decode(assignment);
        var opening = system.Steps is GlobalSteps global ? GlobalOpening(system, global.Start, state) : LocalOpening(system, state);
        return new Origin(opening, roster.NumbersOf(state), []);
    }

    static List<Move> LocalOpening(ModelRelations system, long?[][] state)
    {
        var moves = new List<Move>();
        foreach (var block in system.Steps.Order.Members)
        {
            if (system.Model.TransitionSystem.Initials[block.Component] is { } initial)
                moves.Add(new Move(initial, system.Model.InitialStates[block.Component].ChoiceOf(state[block.Index]), block.Index, null));
        }

        return moves;
    }

    static List<Move> GlobalOpening(ModelRelations system, GlobalStart start, long?[][] state)
    {
        var order = system.Steps.Order;
        Diagram before = start.Before(system.Steps.Bdd.Cube(order.StateLevels, order.Encode(state)));
        var agents = order.Decode(system.Steps.Bdd.Pick(before, order.Window.End));
        return new InitialCalls(system.Model.Behaviour, order.Population, system.Model.Job).Find(agents, state);
    }
}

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
        var opening = system.Steps is LinkedSteps linked ? LinkedOpening(system, linked.Start, state) : LocalOpening(system, state);
        return new Origin(opening, roster.NumbersOf(state), []);
    }

    static List<Move> LocalOpening(ModelRelations system, long?[][] state)
    {
        var moves = new List<Move>();
        foreach (var seat in system.Steps.Order.Members)
        {
            if (system.Model.Linked.Initials[seat.Component] is { } initial)
                moves.Add(new Move(initial, system.Model.InitialStates[seat.Component].ChoiceOf(state[seat.Index]), seat.Index, null));
        }

        return moves;
    }

    static List<Move> LinkedOpening(ModelRelations system, LinkedStart start, long?[][] state)
    {
        var order = system.Steps.Order;
        Diagram before = start.Before(system.Steps.Bdd.Cube(order.StateLevels, order.Encode(state)));
        var agents = order.Decode(system.Steps.Bdd.Pick(before, order.Window.End));
        return new InitialCalls(system.Model.Behaviour, order.Population, system.Model.Job).Find(agents, state);
    }
}

using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Traces;

/// <summary>Runs steps on real objects of the user's types, one for each member, and checks that they do what the tables say.</summary>
internal sealed class Replayer(Roster roster, Action? checkpoint)
{
    readonly Instance[] instances = [.. Enumerable.Range(0, roster.Count).Select(member => roster.ComponentOf(member).CreateInstance())];
    readonly int[] expected = new int[roster.Count];

    /// <summary>Replays a trace and, on objects of their own, the runs that branch off it.</summary>
    public static void ReplayAll(Trace trace, Action? checkpoint = null)
    {
        new Replayer(trace.Roster, checkpoint).Replay(trace);
        foreach (var finding in trace.Findings)
        {
            if (finding.Evidence is { } evidence)
                ReplayAll(evidence, checkpoint);
        }
    }

    public void Replay(Trace trace)
    {
        foreach (var move in trace.Prelude.Concat(trace.Moves))
        {
            checkpoint?.Invoke();
            move.ApplyTo(expected);
            foreach (var turn in move.Turns(roster))
            {
                if (Run(move, turn).Status != CallStatus.Moved || !IsAsExpected(turn.Member))
                    throw ModelException.NotRepeatable(Describe(move, turn));
            }

            if (roster.Environment is { } environment && !IsAsExpected(environment))
                throw ModelException.NotRepeatable(move.Call);
        }
    }

    public CallResult Run(Move move, Turn turn)
    {
        var routine = RoutineOf(turn);
        var environment = routine.UsesEnvironment ? instances[roster.Environment.GetValueOrDefault()] : null;
        return Call.Routine(instances[turn.Member], turn.Routine, environment, Choices.Arguments(routine.Choices, move.Choice));
    }

    public CallResult Read(int member, int proposition) => Call.Proposition(instances[member], proposition, out _);

    /// <summary>"Robot.Move(error: 1)".</summary>
    public string Describe(Move move, Turn turn) =>
        $"{roster.ComponentOf(turn.Member).Shape.Name}.{Choices.FormatCall(RoutineOf(turn).Name, RoutineOf(turn).Choices, move.Choice)}";

    Routine RoutineOf(Turn turn) => roster.ComponentOf(turn.Member).Shape.Routines[turn.Routine];

    bool IsAsExpected(int member) => instances[member].State == roster.ComponentOf(member).Table.States[expected[member]];
}

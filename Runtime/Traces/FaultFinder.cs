using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Tables;
using PiisDsl.Running;
using PiisDsl.Structures;

namespace PiisDsl.Traces;

/// <summary>A system reaches a fault.</summary>
/// <param name="way">The shortest run there. If a step faults, it ends with that step.</param>
/// <param name="call">The member that faults: "Robot.Move(error: 1)".</param>
/// <param name="member">To whom it happens.</param>
internal sealed class FaultException(Trace way, string call, int member, CallResult result)
    : Exception($"{call} {result.Fault}", result.Cause)
{
    public Trace Way { get; } = way;

    public int Member { get; } = member;

    public CallResult Result { get; } = result;
}

internal static class FaultFinder
{
    /// <summary>Takes the shortest way to a faulty state, and lets the user's own code fault there.</summary>
    public static Exception Find(ConcreteSystem system, Diagram faulty, List<Reading> readings)
    {
        var trace = new TraceBuilder(system).To(faulty);
        var roster = trace.Roster;
        int[] state = trace.StateAfter(trace.Moves.Count);
        var replayer = new Replayer(roster, system.Model.Job);
        replayer.Replay(trace);

        var finder = new MoveFinder(roster, system.Model);
        if (finder.FaultIn(state) is var (move, step))
            return OfStep(trace with { Moves = [.. trace.Moves, move with { Faults = true }] }, step, replayer.World);

        foreach (var reading in readings)
        {
            foreach (int member in Faults.Readers(roster.Population, reading))
            {
                var predicted = finder.Simulator.Read(roster.ValuesOf(state), member, reading.Proposition, out _);
                if (predicted.Fault is null)
                    continue;
                var result = predicted.Status == CallStatus.NeverReturns
                    ? predicted
                    : replayer.World.Read(member, reading.Proposition, out _);
                var shape = roster.ShapeOf(member);
                string name = $"{shape.Name}.{shape.Propositions[reading.Proposition].Name}";
                if (result.Fault is not null)
                    return new FaultException(trace, name, member, result);
                bool isLowered = roster.Behaviour.ProcedureOf(reading.Component, reading.Proposition) is not null;
                return isLowered ? new LoweringException(NoFaultIn(name)) : InvalidModelException.NotRepeatable(name);
            }
        }

        // Nothing faults here, so the symbolic evaluator did not get to the end of some call.
        return Limits.BeyondProgram(finder.Simulator.GaveUp ?? $"a step of {roster.Behaviour.Shape.Name}");
    }

    static Exception OfStep(Trace way, StepResult step, World world)
    {
        var culprit = step.Culprit!;
        foreach (var turn in way.Moves[^1].Turns(world.Population).TakeWhile(turn => turn.Member != culprit.Member))
            world.Run(turn);
        var result = step.Status == CallStatus.NeverReturns ? new CallResult(step.Status, Call.NeverReturns) : world.Run(culprit);
        string call = culprit.QualifiedCall(world.Population);
        return result.Fault is null
            ? way.Roster.Behaviour.Blame(way.Moves[^1], world.Population, NoFaultIn(call))
            : new FaultException(way, call, culprit.Member, result);
    }

    static string NoFaultIn(string call) => $"{call} does not fault, and the step program says that it does";
}

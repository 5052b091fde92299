using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Tables;
using PiisDsl.Reports;
using PiisDsl.Running;
using PiisDsl.Systems;

namespace PiisDsl.Traces;

internal static class FaultReport
{
    /// <summary>Takes the shortest way to a faulty state, lets the user's own code fault there, and says what happened.</summary>
    public static ModelException Create(Structure structure, Diagram faulty, List<Reading> readings, Job job)
    {
        var trace = new TraceBuilder(structure, job).To(faulty);
        var roster = trace.Roster;
        int[] state = trace.StateAfter(trace.Moves.Count);
        var replayer = new Replayer(roster, job.Checkpoint);
        replayer.Replay(trace);

        if (new MoveFinder(roster, job).FaultIn(state) is var (move, turn, row))
        {
            var result = row.To == Row.NeverReturns ? new(CallStatus.NeverReturns, Call.NeverReturns) : replayer.Run(move, turn);
            return Describe(replayer.Describe(move, turn), result, turn.Member, Occasion(move, turn, roster));
        }

        // No step faults here, so a proposition does.
        var reading = readings.First(IsFaulty);
        int reader = roster.MemberOf(reading.Component, 0);
        var shape = roster.ComponentOf(reader).Shape;
        string proposition = $"{shape.Name}.{shape.Propositions[reading.Proposition].Name}";
        return Describe(proposition, replayer.Read(reader, reading.Proposition), reader, occasion: "");

        bool IsFaulty(Reading reading)
        {
            int member = roster.MemberOf(reading.Component, 0);
            return roster.ComponentOf(member).GetLabel(reading.Proposition, job).FaultyStates.Contains(state[member]);
        }

        ModelException Describe(string call, CallResult result, int member, string occasion) => result.Fault is null
            ? ModelException.NotRepeatable(call)
            : new ModelException(
                $"{call} {result.Fault}.\n" +
                $"It happens to {roster.NameOf(member)}{occasion} in the state {{ {roster.FormatState(member, state[member])} }}. " +
                $"The way there, with {Phrases.Agents(roster.Agents, roster.Model.Shape)}:\n{TraceText.Write(trace, isFair: false)}",
                result.Cause);
    }

    static string Occasion(Move move, Turn turn, Roster roster) =>
        move.Initiator is { } initiator && initiator != turn.Member ? $", answering {move.Call} of {roster.NameOf(initiator)}," : "";
}

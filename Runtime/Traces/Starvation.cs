using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Traces;

/// <summary>An action that a member could take all through the loop of a fair run, while it takes only others.</summary>
internal sealed record Starvation(int Member, JointAction Action)
{
    public static List<Starvation> Find(Trace trace, Job job)
    {
        if (trace.LoopStart is not { } start)
            return [];
        var population = trace.Roster.Population;
        var simulator = new Simulator(trace.Roster.Behaviour, population, job);
        var loop = trace.Moves.Skip(start).ToList();
        var untaken =
            from taken in loop.Where(move => move.Initiator is not null).ToLookup(move => move.Initiator!.Value, move => move.Action)
            from action in trace.Roster.Behaviour.TransitionSystem.Actions
            where action.Owner == population.ComponentOf(taken.Key) && !action.IsOptional && !taken.Contains(action)
            select new Starvation(taken.Key, action);

        var starved = untaken.ToList();
        int[] state = trace.StateAfter(start);
        foreach (var move in loop.TakeWhile(_ => starved.Count > 0))
        {
            var values = trace.Roster.ValuesOf(state);
            starved.RemoveAll(candidate => !MovesOf(candidate).Any(attempt => simulator.Take(values, attempt).Status == CallStatus.Moved));
            move.ApplyTo(state);
        }

        return starved;

        IEnumerable<Move> MovesOf(Starvation candidate)
        {
            job.Checkpoint();
            return Casting.MovesOf(population, candidate.Action, candidate.Member);
        }
    }
}

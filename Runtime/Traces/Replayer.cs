using PiisDsl.Execution;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Traces;

/// <summary>Runs steps on real objects of the user's types, one for each member, and checks that they do what the trace says.</summary>
internal sealed class Replayer(Roster roster, Job? job)
{
    public World World { get; } = World.Real(roster.Behaviour, roster.Population, job);

    /// <summary>Replays a trace and, on objects of their own, the runs that branch off it.</summary>
    public static void ReplayAll(Trace trace, Job? job = null)
    {
        new Replayer(trace.Roster, job).Replay(trace);
        foreach (var finding in trace.Findings)
        {
            if (finding.Evidence is { } evidence)
                ReplayAll(evidence, job);
        }
    }

    public void Replay(Trace trace)
    {
        int[] expected = [.. trace.Origin.Initial];
        foreach (var move in trace.Origin.Opening)
            Run(move);
        if (!Enumerable.Range(0, roster.Count).All(member => IsAsExpected(member, expected)))
            throw roster.Behaviour.BlameStart($"{roster.Behaviour.Shape.Name} starts in another state than its step program");

        foreach (var move in trace.Origin.Prelude.Concat(trace.Moves))
        {
            move.ApplyTo(expected);
            var reached = Run(move);
            if (!reached.Concat(move.Updates.Select(update => update.Member)).All(member => IsAsExpected(member, expected)))
                throw Difference(move, move.Turns(roster.Population).First(), "leads to another state than");
        }
    }

    /// <summary>Returns the members that the step may have changed.</summary>
    HashSet<int> Run(Move move)
    {
        job?.Checkpoint();
        var reached = new HashSet<int>();
        foreach (var turn in move.Turns(roster.Population))
        {
            if (World.Run(turn) is { Status: not CallStatus.Moved } result)
                throw Difference(move, turn, $"{result.Fault ?? "is disabled"}, unlike");
            reached.UnionWith(World.ReachOf(turn.Member, turn.Declaration(roster.Population)));
        }

        return reached;
    }

    bool IsAsExpected(int member, int[] expected) =>
        LocalStates.AreEqual(World.Instances[member].Values, roster.ValuesOf(member, expected[member]));

    Exception Difference(Move move, Turn turn, string behaviour) =>
        roster.Behaviour.Blame(move, roster.Population, $"{turn.QualifiedCall(roster.Population)} {behaviour} its step program");
}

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
        for (int member = 0; member < roster.Count; member++)
            Compare(member, expected, () => $"new {roster.ShapeOf(member).Name}()");

        foreach (var move in trace.Origin.Prelude.Concat(trace.Moves))
        {
            move.ApplyTo(expected);
            var reached = Run(move);
            foreach (int member in reached.Concat(move.Updates.Select(update => update.Member)))
                Compare(member, expected, () => move.Turns(roster.Population).First().QualifiedCall(roster.Population));
        }
    }

    /// <summary>Returns the members that the step may have changed.</summary>
    HashSet<int> Run(Move move)
    {
        job?.Checkpoint();
        var reached = new HashSet<int>();
        foreach (var turn in move.Turns(roster.Population))
        {
            if (World.Run(turn).Status != CallStatus.Moved)
                throw InvalidModelException.NotRepeatable(turn.QualifiedCall(roster.Population));
            reached.UnionWith(World.ReachOf(turn.Member, turn.Declaration(roster.Population)));
        }

        return reached;
    }

    void Compare(int member, int[] expected, Func<string> describeCall)
    {
        if (!LocalStates.AreEqual(World.Instances[member].Values, roster.ValuesOf(member, expected[member])))
            throw InvalidModelException.NotRepeatable(describeCall());
    }
}

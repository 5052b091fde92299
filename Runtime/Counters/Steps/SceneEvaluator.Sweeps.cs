using PiisDsl.Execution;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>What some code gives for one agent, and the local state in which it leaves that agent.</summary>
internal sealed record AgentOutcome(long? Value, long?[] Values)
{
    /// <summary>A reference may name another agent than before, which the values need not show.</summary>
    public bool MayRedirect { get; set; }
}

/// <summary>Code that runs for each of many agents.</summary>
internal sealed partial class SceneEvaluator
{
    /// <summary>The seat for which code is being tried out, and the only one that it may write.</summary>
    int? subject;

    /// <summary>Lets each agent of a place end up as in any one of some outcomes.</summary>
    public static void Apply(Scene scene, int place, List<AgentOutcome> outcomes)
    {
        int[] parts = scene.Spread(place, outcomes.Count);
        for (int outcome = 0; outcome < parts.Length; outcome++)
        {
            if (parts[outcome] != Scene.Nobody)
                scene.Assign(parts[outcome], outcomes[outcome]);
        }
    }

    /// <summary>
    /// All that can come of running something for one agent of a place. If nothing can, the scene is marked contradictory.
    /// </summary>
    public List<AgentOutcome> TryOut(Scene original, int place, Func<Scene, int, long?> run)
    {
        var outer = (scene, self, subject, leaving);
        var outcomes = new List<AgentOutcome>();
        var chooser = new Chooser(abstraction.Meter);
        chooser.Explore(() =>
        {
            var trial = new Scene(original, chooser);
            trial.BeginTurn();
            int seat = trial.Seat(place);
            (scene, subject, leaving) = (trial, seat, Running);
            long?[] before = trial.ValuesOf(seat);
            long? value = run(trial, seat);
            if (trial.IsContradictory)
                return true;
            long?[] values = trial.Blur(seat, original.Places);
            var outcome = outcomes.Find(other => other.Value == value && LocalStates.AreEqual(other.Values, values));
            if (outcome is null)
                outcomes.Add(outcome = new AgentOutcome(value, values));
            outcome.MayRedirect |= trial.MayBeRedirected(seat, before);
            return true;
        });
        (scene, self, subject, leaving) = outer;
        original.IsContradictory |= outcomes.Count == 0 && !original.MayBeEmpty(place);
        return outcomes;
    }

    Value Run(Sweep sweep)
    {
        var excepted = new List<int>();
        foreach (var agent in sweep.Except)
        {
            if (Evaluate(agent) is { Number: not null } value)
                excepted.Add(Follow(value));
        }

        if (HasStopped)
            return default;
        var swept = scene.Occupied([.. sweep.Templates], [.. excepted]);
        if (sweep.Kind == SweepKind.ForEach)
            return Change(sweep, swept);

        List<int> passing = [], failing = [];
        for (int index = 0; index < swept.Count && !HasStopped; index++)
            Sort(sweep, swept[index], passing, failing);
        return sweep.Kind switch
        {
            _ when HasStopped => default,
            SweepKind.All => Truth(!HasMember(failing)),
            SweepKind.Any => Truth(HasMember(passing)),
            SweepKind.Count => Count(sweep, passing, excepted),
            _ => throw CodeTree.Unknown(sweep),
        };
    }

    /// <summary>An outcome without a value is one that throws.</summary>
    List<AgentOutcome> TryOut(Sweep sweep, int place)
    {
        // What a trial leaves in a register would mean nothing in another scene.
        Value[] before = [.. registers];
        return TryOut(scene, place, (trial, seat) =>
        {
            registers[sweep.Register] = new Value(seat);
            var value = Evaluate(sweep.Body);
            long? result = sweep.Kind == SweepKind.ForEach ? 0 : NumberOf(value);
            before.CopyTo(registers, 0);
            if (leaving is not (Running or Thrown) || (sweep.Kind != SweepKind.ForEach && trial.MayHaveChanged()))
                throw new GaveUpException("a test of other agents does more than give an answer");
            return HasStopped ? null : result;
        });
    }

    static bool MayThrow(List<AgentOutcome> outcomes) => outcomes.Count == 0 || outcomes.Exists(outcome => outcome.Value is null);

    Value Change(Sweep sweep, List<int> swept)
    {
        if (subject is not null)
            throw new GaveUpException("code that runs for each of several agents changes the others");
        foreach (int place in swept)
        {
            var outcomes = TryOut(sweep, place);
            if (MayThrow(outcomes))
                return Leave(Thrown);
            Apply(scene, place, outcomes);
        }

        return new Value(0);
    }

    void Sort(Sweep sweep, int place, List<int> passing, List<int> failing)
    {
        var outcomes = sweep.Body is Number constant ? [new AgentOutcome(constant.Value, [])] : TryOut(sweep, place);
        if (MayThrow(outcomes))
        {
            Leave(Thrown);
            return;
        }

        bool mayPass = outcomes.Exists(outcome => outcome.Value == 1), mayFail = outcomes.Exists(outcome => outcome.Value != 1);
        int[] parts = mayPass && mayFail ? scene.Spread(place, 2) : [mayPass ? place : Scene.Nobody, mayFail ? place : Scene.Nobody];
        if (parts[0] != Scene.Nobody)
            passing.Add(parts[0]);
        if (parts[1] != Scene.Nobody)
            failing.Add(parts[1]);
    }

    bool HasMember(List<int> places)
    {
        if (places.Count == 0 || !places.TrueForAll(scene.MayBeEmpty))
            return places.Count > 0;
        long[] weights = new long[scene.Places];
        places.ForEach(place => weights[place] = 1);
        return IsAtLeast(new Value(1, new LinearForm(weights, 0)), 1);
    }

    Value Count(Sweep sweep, List<int> passing, List<int> excepted)
    {
        long[] weights = new long[scene.Places];
        long constant = 0;
        foreach (int place in passing)
        {
            if (place < abstraction.Pinned.Length)
                constant++;
            else
                weights[place] = 1;
        }

        // Counting an excepted agent and taking 1 off changes nothing. It lets that agent rejoin its equals without weakening a fact.
        foreach (int seat in excepted)
        {
            if (seat < abstraction.Pinned.Length || weights[seat] == 1 || !sweep.Templates.Contains(scene.ComponentOf(seat)))
                continue;
            if (sweep.Body is Number || TryOut(sweep, seat).TrueForAll(outcome => outcome.Value == 1))
                (weights[seat], constant) = (1, constant - 1);
        }

        return new Value(1, new LinearForm(weights, constant));
    }
}

using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>One run of a <see cref="Sweep"/> over places.</summary>
/// <param name="excepted">The individuals that it leaves out.</param>
/// <param name="body">Runs the body for an individual of a <see cref="Trial"/>, and gives null if that throws.</param>
internal sealed class CounterSweep(CounterState state, Sweep sweep, List<int> excepted, Func<CounterState, int, long?> body)
{
    readonly Partition places = state.Places;
    readonly List<int> passing = [];
    readonly List<int> failing = [];

    /// <returns>Null if it may throw.</returns>
    public Amount? Run()
    {
        if (sweep.Kind == SweepKind.ForEach && state.Subject is not null)
            throw new GaveUpException("code that runs for each of several agents changes the others");
        foreach (int place in places.Occupied([.. sweep.Templates], [.. excepted]))
        {
            var outcomes = OutcomesOf(place);
            if (outcomes.Count == 0 || outcomes.Exists(outcome => outcome.Value is null))
                return null;
            if (sweep.Kind == SweepKind.ForEach)
                Trial.Apply(state, place, outcomes);
            else
                Sort(place, outcomes);
        }

        return sweep.Kind switch
        {
            SweepKind.All => Amount.Of(!HasMember(failing)),
            SweepKind.Any => Amount.Of(HasMember(passing)),
            SweepKind.Count => CountPassing(),
            SweepKind.ForEach => new Amount(0),
            _ => throw CodeTree.Unknown(sweep),
        };
    }

    List<AgentOutcome> OutcomesOf(int place) => sweep is { Kind: not SweepKind.ForEach, Body: Number constant }
        ? [new AgentOutcome(constant.Value, [])]
        : Trial.Run(state, place, body);

    void Sort(int place, List<AgentOutcome> outcomes)
    {
        bool mayPass = outcomes.Exists(outcome => outcome.Value == 1), mayFail = outcomes.Exists(outcome => outcome.Value != 1);
        int[] parts = mayPass && mayFail ? places.Spread(place, 2) : mayPass ? [place, Partition.Nobody] : [Partition.Nobody, place];
        if (parts[0] != Partition.Nobody)
            passing.Add(parts[0]);
        if (parts[1] != Partition.Nobody)
            failing.Add(parts[1]);
    }

    bool HasMember(List<int> some)
    {
        if (some.Count == 0 || !some.TrueForAll(places.MayBeEmpty))
            return some.Count > 0;
        long[] weights = new long[places.Count];
        some.ForEach(place => weights[place] = 1);
        return new CountArithmetic(state).IsAtLeast(new Amount(1, new LinearForm(weights, 0)), 1);
    }

    Amount CountPassing()
    {
        long[] weights = new long[places.Count];
        int pinned = places.Abstraction.Pinned.Length;
        long constant = passing.RemoveAll(place => place < pinned);
        passing.ForEach(place => weights[place] = 1);

        // Counting an excepted agent and taking 1 off changes nothing. It lets that agent rejoin its equals without weakening a fact.
        foreach (int agent in excepted)
        {
            if (agent < pinned || weights[agent] == 1 || !sweep.Templates.Contains(places[agent].Component))
                continue;
            if (sweep.Body is Number || OutcomesOf(agent).TrueForAll(outcome => outcome.Value == 1))
                (weights[agent], constant) = (1, constant - 1);
        }

        return new Amount(1, new LinearForm(weights, constant));
    }
}

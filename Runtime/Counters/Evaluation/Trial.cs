using PiisDsl.Execution;

namespace PiisDsl.Counters;

/// <summary>What some code gives for one agent, and the local state in which it leaves that agent.</summary>
internal sealed record AgentOutcome(long? Value, long?[] Values)
{
    /// <summary>A reference may name another agent than before, which the values need not show.</summary>
    public bool MayRedirect { get; set; }
}

/// <summary>Runs code for all agents of a place at once, by trying it for one of them on a copy of the state.</summary>
internal static class Trial
{
    /// <summary>All that can come of it. If nothing can, the state is marked contradictory.</summary>
    public static List<AgentOutcome> Run(CounterState state, int place, Func<CounterState, int, long?> code)
    {
        var outcomes = new List<AgentOutcome>();
        var chooser = new Chooser(state.Places.Abstraction.Meter);
        chooser.Explore(() =>
        {
            var trial = new CounterState(state, chooser);
            trial.BeginTurn();
            int agent = trial.Pointers.Materialize(place);
            trial.Subject = agent;
            long?[] before = trial.Places[agent].Values;
            long? value = code(trial, agent);
            if (trial.Places.IsContradictory)
                return true;

            long?[] values = trial.Pointers.Blur(agent, state.Places.Count);
            var outcome = outcomes.Find(other => other.Value == value && LocalStates.AreEqual(other.Values, values));
            if (outcome is null)
                outcomes.Add(outcome = new AgentOutcome(value, values));
            foreach (int field in state.Places.Abstraction.References[state.Places[place].Component])
                outcome.MayRedirect |= !trial.Pointers.AreSurelySame(before[field], trial.Places[agent].Values[field]);
            return true;
        });
        state.Places.IsContradictory |= outcomes.Count == 0 && !state.Places.MayBeEmpty(place);
        return outcomes;
    }

    /// <summary>Lets each agent of a place end up as in any one of some outcomes.</summary>
    public static void Apply(CounterState state, int place, List<AgentOutcome> outcomes)
    {
        int[] parts = state.Places.Spread(place, outcomes.Count);
        for (int index = 0; index < parts.Length; index++)
        {
            if (parts[index] != Partition.Nobody)
                Assign(state, parts[index], outcomes[index]);
        }
    }

    static void Assign(CounterState state, int place, AgentOutcome outcome)
    {
        bool isIndividual = state.Places[place].IsIndividual;
        long?[] before = isIndividual ? state.Pointers.Blur(place, state.Places.Count) : state.Places[place].Values;
        if (!outcome.MayRedirect && LocalStates.AreEqual(outcome.Values, before))
            return;
        state.Write(place, outcome.Values);
        if (isIndividual)
            state.Pointers.Sharpen(place);
    }
}

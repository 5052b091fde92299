using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>Finds the censuses of the initial states of all systems that have not been checked one by one.</summary>
/// <param name="smallest">The fewest agents of each template.</param>
internal sealed class InitialCensuses(Abstraction abstraction, IRoutineRunner runner, int[] smallest, int checkedUpTo)
{
    const int MostChoices = 4096;

    readonly Chooser chooser = new(abstraction.Meter);
    readonly HashSet<Census> found = [];
    List<int>[] starts = [];

    public HashSet<Census> Find()
    {
        if (Array.Exists(abstraction.Model.TransitionSystem.Initials, initial => initial?.ChoiceCount > MostChoices))
            throw new GaveUpException("there are too many initial states");
        var shape = abstraction.Shape;
        int last = shape.EnvironmentIndex;
        var environments = shape.Environment is null ? [abstraction.NumberOf(last, [])] : runner.StartsOf(last);
        starts = [.. Enumerable.Range(0, shape.Templates.Count).Select(runner.StartsOf), environments];
        chooser.Explore(() =>
        {
            if (GuessCensus() is { } census)
                Begin(new CounterState(abstraction, census, chooser));
            return true;
        });
        return found;
    }

    Census? GuessCensus()
    {
        List<int> locals = [], counts = [];
        foreach (int component in abstraction.Pinned)
        {
            if (starts[component].Count == 0)
                return null;
            locals.Add(starts[component][chooser.Guess(starts[component].Count)]);
            counts.Add(1);
        }

        var precision = abstraction.Precision;
        int total = abstraction.Pinned.Length - 1;
        bool isOneSize = true;
        for (int template = 0; template < smallest.Length; template++)
        {
            int count = abstraction.Shape.Templates[template].Instances is null ? chooser.Guess(precision.Counts) : 0;
            int pinned = abstraction.Pinned.AsSpan().Count(template);
            if ((precision.IsExact(count) && pinned + count < smallest[template]) || !Spread(count, starts[template], locals, counts))
                return null;
            total += count;
            isOneSize &= precision.IsExact(count);
        }

        return isOneSize && total <= checkedUpTo ? null : new Census([.. locals], [.. counts], abstraction.Pinned.Length, []);
    }

    bool Spread(int count, List<int> over, List<int> locals, List<int> counts)
    {
        for (int start = 0; start < over.Count && count > 0; start++)
        {
            (int part, count) = start == over.Count - 1 ? (count, 0) : abstraction.Precision.Divide(count, chooser);
            if (part == 0)
                continue;
            if (abstraction.Precision.KnowsLoneAgents)
                abstraction.SummaryStates.Add(over[start]);
            locals.Add(over[start]);
            counts.Add(part);
        }

        return count == 0;
    }

    void Begin(CounterState state)
    {
        var system = abstraction.Model.TransitionSystem;
        var initial = system.RefersToAgents && system.Shape.Environment is not null ? system.Initials[system.Shape.EnvironmentIndex] : null;
        AbstractFault? fault = null;
        bool isTaken = initial is null
            || CounterStep.Take(runner, state, initial, chooser.Guess(initial.ChoiceCount), Abstraction.Environment, out fault);
        state.Places.SettleCounts();
        if (!isTaken || !state.Constraints.IsPossible())
            return;
        if (fault is not null)
            throw new GaveUpException($"the environment's initial method can fault: {fault}");
        found.Add(new CensusBuilder(state).Build(out _));
    }
}

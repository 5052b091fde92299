using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>For a model that refers to agents. It gives a turn the meaning that <see cref="Call"/> does, but on a scene.</summary>
internal sealed class ProgramRunner(Abstraction abstraction) : IRoutineRunner
{
    readonly Behaviour behaviour = abstraction.Model.Behaviour;
    readonly SceneEvaluator evaluator = new(abstraction);

    public List<int> StartsOf(int component)
    {
        int fresh = abstraction.NumberOf(component, Fresh(component));
        if (component == abstraction.Shape.EnvironmentIndex || behaviour.Linked.Initials[component] is not { } initial)
            return [fresh];

        // An agent's initial method reaches nobody else, so it can run in the place after the environment's.
        const int Seat = 1;
        var lonely = new Scene(abstraction, new Census([fresh, fresh], [1, 1], individuals: 2, []), new Chooser(abstraction.Meter));
        var starts = new SortedSet<int>();
        for (int choice = 0; choice < initial.ChoiceCount; choice++)
        {
            foreach (var outcome in TryOut(lonely, Seat, initial.Routine, choice))
            {
                if (outcome.Value == (long)CallStatus.Faulted)
                    throw new GaveUpException($"'{initial.Name}' can fault");
                if (outcome.Value == (long)CallStatus.Moved)
                    starts.Add(abstraction.NumberOf(component, outcome.Values));
            }
        }

        return [.. starts];
    }

    public CallStatus Initiate(Scene scene, int seat, int routine, int choice, long?[] agents)
    {
        int component = scene.ComponentOf(seat);
        var declaration = abstraction.Shape.Component(component).Routines[routine];
        var entry = behaviour.EntryOf(component, routine) ?? throw NotLowered(declaration.Name);
        long?[] arguments = declaration.Choices.Count == 0 ? agents : [.. Choices.Arguments(declaration.Choices, choice), .. agents];
        if (entry.Guard is { } guard)
        {
            if (!evaluator.Call(scene, seat, guard, arguments, out long? isAllowed) || scene.MayHaveChanged())
                return CallStatus.Faulted;
            if (isAllowed != 1)
                return CallStatus.Disabled;
        }

        bool isInitial = declaration.Kind == RoutineKind.Initial;
        if (isInitial)
            scene.Touch(seat);
        if (!evaluator.Call(scene, seat, entry.Body, arguments, out long? hasMoved))
            return CallStatus.Faulted;
        if (hasMoved != 1)
            return !isInitial && scene.MayHaveChanged() ? CallStatus.Faulted : CallStatus.Disabled;
        return scene.Accept() ? CallStatus.Moved : CallStatus.Faulted;
    }

    public CallStatus Answer(Scene scene, int place, int routine, int choice)
    {
        var outcomes = TryOut(scene, place, routine, choice);
        if (outcomes.Count == 0 || outcomes.Exists(outcome => outcome.Value == (long)CallStatus.Faulted))
            return CallStatus.Faulted;
        bool mayRefuse = outcomes.RemoveAll(outcome => outcome.Value == (long)CallStatus.Disabled) > 0;
        if (mayRefuse && (outcomes.Count == 0 || scene.Guess(2) == 0))
            return CallStatus.Disabled;
        SceneEvaluator.Apply(scene, place, outcomes);
        scene.BeginTurn();
        return CallStatus.Moved;
    }

    public long?[]? Read(Census census, int place, int proposition)
    {
        int component = abstraction.ComponentOf(census.Locals[place]);
        var (name, domain) = abstraction.Shape.Component(component).Propositions[proposition];
        int procedure = behaviour.ProcedureOf(component, proposition) ?? throw NotLowered(name);
        bool faults = false;
        var outcomes = evaluator.TryOut(new Scene(abstraction, census, new Chooser(abstraction.Meter)), place, (scene, seat) =>
        {
            faults |= !evaluator.Call(scene, seat, procedure, [], out long? value) || scene.MayHaveChanged();
            return domain is ReferenceDomain ? scene.Blur(value, seat, census.Individuals) : value;
        });
        return faults ? null : [.. outcomes.Select(outcome => outcome.Value)];
    }

    static GaveUpException NotLowered(string name) => new($"'{name}' is not part of the step program");

    /// <summary>The value of each outcome is a <see cref="CallStatus"/>.</summary>
    List<AgentOutcome> TryOut(Scene scene, int place, int routine, int choice) =>
        evaluator.TryOut(scene, place, (trial, seat) => (long)Initiate(trial, seat, routine, choice, []));

    long?[] Fresh(int component)
    {
        var population = behaviour.PopulationOf(agentsOfEach: 1);
        int member = population.MemberOf(component, 0);
        long?[] values = new Openings(behaviour, population, abstraction.Model.Job).Fresh(member);
        foreach (int field in abstraction.References[component])
        {
            if (values[field] is not null && population.ShapeOf(member).IsPresent(field, values))
                values[field] = values[field] == member ? Abstraction.Holder : throw new GaveUpException("new() knows another agent");
        }

        return values;
    }
}

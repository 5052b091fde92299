using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>Carries out <see cref="TurnProgram"/>s on abstract states, for a model that refers to agents.</summary>
internal sealed class ProgramRunner(Abstraction abstraction) : IRoutineRunner
{
    readonly Behaviour behaviour = abstraction.Model.Behaviour;
    readonly CounterEvaluator evaluator = new(abstraction);

    public List<int> StartsOf(int component)
    {
        int fresh = abstraction.NumberOf(component, Fresh(component));
        if (component == abstraction.Shape.EnvironmentIndex || behaviour.TransitionSystem.Initials[component] is not { } initial)
            return [fresh];

        // An agent's initial method reaches nobody else, so it can run in the place after the environment's.
        var lonely = new CounterState(abstraction, new Census([fresh, fresh], [1, 1], individuals: 2, []), new Chooser(abstraction.Meter));
        var starts = new SortedSet<int>();
        for (int choice = 0; choice < initial.ChoiceCount; choice++)
        {
            var outcomes = TryOut(lonely, place: 1, initial.Routine, choice, out var fault);
            if (fault.Fault is not null)
                throw new GaveUpException($"'{initial.Name}' can fault: it {fault.Fault}");
            starts.UnionWith(outcomes.Where(HasMoved).Select(outcome => abstraction.NumberOf(component, outcome.Values)));
        }

        return [.. starts];
    }

    public CallResult Initiate(CounterState state, int member, int routine, int choice, long?[] agents)
    {
        var declaration = state.Places.ShapeOf(member).Routines[routine];
        var entry = behaviour.EntryOf(state.Places[member].Component, routine) ?? throw GaveUpException.NotLowered(declaration.Name);
        long?[] arguments = declaration.Choices.Count == 0 ? agents : [.. Choices.Arguments(declaration.Choices, choice), .. agents];
        return Run(TurnProgram.Of(declaration), entry, state, member, arguments, out _);
    }

    public CallResult Answer(CounterState state, int place, int routine, int choice)
    {
        var outcomes = TryOut(state, place, routine, choice, out var fault);
        if (outcomes.Count == 0 || fault.Fault is not null)
            return fault with { Status = CallStatus.Faulted };
        bool mayRefuse = outcomes.RemoveAll(outcome => !HasMoved(outcome)) > 0;
        if (mayRefuse && (outcomes.Count == 0 || state.Places.Chooser.Guess(2) == 0))
            return default;

        Trial.Apply(state, place, outcomes);
        state.BeginTurn();
        return new CallResult(CallStatus.Moved);
    }

    public PossibleValues Read(Census census, int place, int proposition)
    {
        int component = abstraction.ComponentOf(census.Locals[place]);
        var (name, domain) = abstraction.Shape.Component(component).Propositions[proposition];
        var entry = new RoutineEntry(null, behaviour.ProcedureOf(component, proposition) ?? throw GaveUpException.NotLowered(name));
        CallResult fault = default;
        var outcomes = Trial.Run(new CounterState(abstraction, census, new Chooser(abstraction.Meter)), place, (trial, member) =>
        {
            if (Run(TurnProgram.OfProposition, entry, trial, member, [], out long? value) is { Fault: not null } result)
                fault = result;
            return domain.IsReference ? trial.Pointers.Blur(value, member, census.Individuals) : value;
        });
        return new PossibleValues([.. outcomes.Select(outcome => outcome.Value)], fault);
    }

    static bool HasMoved(AgentOutcome outcome) => outcome.Value == (long)CallStatus.Moved;

    /// <summary>The value of each outcome is a <see cref="CallStatus"/>.</summary>
    List<AgentOutcome> TryOut(CounterState state, int place, int routine, int choice, out CallResult fault)
    {
        CallResult found = default;
        var outcomes = Trial.Run(state, place, (trial, member) =>
        {
            var result = Initiate(trial, member, routine, choice, []);
            found = result.Fault is null || trial.Places.IsContradictory ? found : result;
            return (long)result.Status;
        });
        fault = found;
        return outcomes;
    }

    CallResult Run(TurnOperation[] program, RoutineEntry entry, CounterState state, int member, long?[] arguments, out long? value)
    {
        value = 1;
        foreach (var operation in program)
        {
            switch (operation)
            {
                case CallCode call when entry.ProcedureOf(call.Callee) is { } procedure:
                    if (!evaluator.Call(state, member, procedure, arguments, out value))
                        return CallResult.Threw(call.Callee, Call.Throws);
                    break;

                // An agent's sync routine runs in a trial, which gives up on a write to the environment.
                case ForbidChange { OnlyOfEnvironment: false } ban when !ban.OnlyIfFalse || value == 0:
                    if (state.FindChange() is { } change)
                        return new CallResult(CallStatus.Faulted, ban.Complaint(change));
                    break;
                case RefuseIfFalse when value == 0:
                    return default;
                case Commit commit:
                    if (commit.IsOfNewMember)
                        state.Write(member, state.Places[member].Values);
                    return CallResult.Committed(state.Commit());
                case not (CallCode or ForbidChange or RefuseIfFalse):
                    throw new ArgumentOutOfRangeException(nameof(program));
            }
        }

        return default;
    }

    long?[] Fresh(int component)
    {
        var population = behaviour.PopulationOf(agentsOfEach: 1);
        int member = population.MemberOf(component, 0);
        long?[] values = new InitialCalls(behaviour, population, abstraction.Model.Job).Fresh(member);
        foreach (int field in abstraction.References[component])
        {
            if (values[field] is not null && population.ShapeOf(member).IsPresent(field, values))
                values[field] = values[field] == member ? Abstraction.Holder : throw new GaveUpException("new() knows another agent");
        }

        return values;
    }
}

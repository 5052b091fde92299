using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>
/// For a model that does not refer to agents. There a routine sees its own member and the environment alone, so calls repeat.
/// </summary>
internal sealed class LocalRunner(Abstraction abstraction, Behaviour behaviour) : IRoutineRunner
{
    const int BytesPerCall = 96;
    const int FieldsPerWork = 4;

    readonly Simulator simulator = new(behaviour, behaviour.PopulationOf(agentsOfEach: 1), abstraction.Model.Job) { IsCautious = true };
    readonly long?[][] members = new long?[abstraction.Shape.ComponentCount][];
    readonly Dictionary<Question, Effect> effects = [];
    readonly Dictionary<long, PossibleValues> readings = [];

    public List<int> StartsOf(int component)
    {
        var starts = abstraction.Model.InitialStates[component].States;
        return [.. Enumerable.Range(0, starts.Count).Select(start => abstraction.NumberOf(component, starts[start]))];
    }

    public CallResult Initiate(CounterState state, int member, int routine, int choice, long?[] agents) =>
        Run(state, member, routine, choice, mayChangeEnvironment: true);

    public CallResult Answer(CounterState state, int place, int routine, int choice) =>
        Run(state, place, routine, choice, mayChangeEnvironment: false);

    public PossibleValues Read(Census census, int place, int proposition)
    {
        int local = census.Locals[place];
        long key = ((long)local << 32) + proposition;
        if (readings.TryGetValue(key, out var values))
            return values;
        var result = simulator.Read(members, Load(local), proposition, out long? value);
        return readings[key] = new PossibleValues([value], result);
    }

    CallResult Run(CounterState state, int place, int routine, int choice, bool mayChangeEnvironment)
    {
        var declaration = state.Places.ShapeOf(place).Routines[routine];
        int? environment = declaration.UsesEnvironment ? state.Places[Abstraction.Environment].Local : null;
        var question = new Question(state.Places[place].Local, routine, declaration.Choices.Count == 0 ? 0 : choice, environment);
        if (!effects.TryGetValue(question, out var effect))
            effects[question] = effect = Simulate(question, declaration);
        if (effect.Result.Status != CallStatus.Moved)
            return effect.Result;

        state.Places.Become(place, effect.Local);
        if (effect.Environment == environment)
            return effect.Result;
        if (!mayChangeEnvironment)
            throw new GaveUpException($"'{declaration.Name}' changes the environment for each agent that runs it");
        state.Places.Become(Abstraction.Environment, effect.Environment!.Value);
        return effect.Result;
    }

    Effect Simulate(Question question, Routine declaration)
    {
        int member = Load(question.Local);
        int? shared = question.Environment is { } environment ? Load(environment) : null;
        abstraction.Meter.Hold(BytesPerCall);
        var turn = new Turn(member, question.Routine, Choices.Arguments(declaration.Choices, question.Choice));
        var result = simulator.Run(members, turn);
        if (result is { Status: CallStatus.Faulted, Fault: null })
            result = simulator.Execute(members, turn) with { Status = CallStatus.Faulted };
        return new Effect(result, NumberOf(member), shared is null ? null : NumberOf(shared.Value));
    }

    int Load(int local)
    {
        int member = simulator.Population.MemberOf(abstraction.ComponentOf(local), 0);
        members[member] = abstraction.ValuesOf(local);
        abstraction.Meter.Spend(1 + (members[member].Length / FieldsPerWork));
        return member;
    }

    int NumberOf(int member) => abstraction.NumberOf(simulator.Population.ComponentOf(member), members[member]);

    readonly record struct Question(int Local, int Routine, int Choice, int? Environment);

    sealed record Effect(CallResult Result, int Local, int? Environment);
}

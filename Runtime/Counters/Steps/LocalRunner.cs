using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>
/// For a model that does not refer to agents. There a routine sees its own member and the environment alone, so calls repeat.
/// </summary>
internal sealed class LocalRunner : IRoutineRunner
{
    const int BytesPerCall = 96;
    const int FieldsPerWork = 4;

    readonly Abstraction abstraction;
    readonly Simulator simulator;
    readonly long?[][] state;
    readonly Dictionary<Question, Effect> effects = [];
    readonly Dictionary<long, long?[]?> readings = [];

    public LocalRunner(Abstraction abstraction)
    {
        this.abstraction = abstraction;
        var behaviour = abstraction.Model.Behaviour;
        simulator = new Simulator(behaviour, behaviour.PopulationOf(agentsOfEach: 1), abstraction.Model.Job) { IsCautious = true };
        state = new long?[simulator.Population.Count][];
    }

    public List<int> StartsOf(int component)
    {
        var starts = abstraction.Model.InitialStates[component].States;
        return [.. Enumerable.Range(0, starts.Count).Select(start => abstraction.NumberOf(component, starts[start]))];
    }

    public CallStatus Initiate(Scene scene, int seat, int routine, int choice, long?[] agents) =>
        Run(scene, seat, routine, choice, mayChangeEnvironment: true);

    public CallStatus Answer(Scene scene, int place, int routine, int choice) =>
        Run(scene, place, routine, choice, mayChangeEnvironment: false);

    public long?[]? Read(Census census, int place, int proposition)
    {
        int local = census.Locals[place];
        long key = ((long)local << 32) + proposition;
        if (!readings.TryGetValue(key, out long?[]? values))
            readings[key] = values = simulator.Read(state, Load(local), proposition, out long? value).Fault is null ? [value] : null;
        return values;
    }

    CallStatus Run(Scene scene, int place, int routine, int choice, bool mayChangeEnvironment)
    {
        var declaration = abstraction.Shape.Component(scene.ComponentOf(place)).Routines[routine];
        int? environment = declaration.UsesEnvironment ? scene.LocalOf(Abstraction.Environment) : null;
        var question = new Question(scene.LocalOf(place), routine, declaration.Choices.Count == 0 ? 0 : choice, environment);
        if (!effects.TryGetValue(question, out var effect))
            effects[question] = effect = Simulate(question, declaration);
        if (effect.Status != CallStatus.Moved)
            return effect.Status;

        scene.Become(place, effect.Local);
        if (effect.Environment == environment)
            return CallStatus.Moved;
        if (!mayChangeEnvironment)
            throw new GaveUpException($"'{declaration.Name}' changes the environment for each agent that runs it");
        scene.Become(Abstraction.Environment, effect.Environment!.Value);
        return CallStatus.Moved;
    }

    Effect Simulate(Question question, Routine declaration)
    {
        int member = Load(question.Local);
        int? shared = question.Environment is { } environment ? Load(environment) : null;
        abstraction.Meter.Hold(BytesPerCall);
        var turn = new Turn(member, question.Routine, Choices.Arguments(declaration.Choices, question.Choice));
        var status = simulator.Run(state, turn).Status;
        return new Effect(status, NumberOf(member), shared is null ? null : NumberOf(shared.Value));
    }

    int Load(int local)
    {
        int member = simulator.Population.MemberOf(abstraction.ComponentOf(local), 0);
        state[member] = abstraction.ValuesOf(local);
        abstraction.Meter.Spend(1 + (state[member].Length / FieldsPerWork));
        return member;
    }

    int NumberOf(int member) => abstraction.NumberOf(simulator.Population.ComponentOf(member), state[member]);

    readonly record struct Question(int Local, int Routine, int Choice, int? Environment);

    sealed record Effect(CallStatus Status, int Local, int? Environment);
}

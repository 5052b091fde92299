using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Execution;

/// <summary>The states in which one component can start, in a model whose members start independently of each other.</summary>
internal sealed class InitialStates
{
    // A constructor that tosses a coin would hardly give one result this often.
    const int Repetitions = 32;

    readonly List<int> choices = [];

    public LocalStates States { get; } = new();

    /// <summary>By component, from the real constructors and initial methods.</summary>
    public static InitialStates[] Find(Behaviour behaviour, Job job)
    {
        // A second agent shows an array that all of them share.
        var world = World.Real(behaviour, behaviour.PopulationOf(agentsOfEach: 2), job);
        var all = new InitialStates[behaviour.Shape.ComponentCount];
        for (int component = 0; component < all.Length; component++)
        {
            all[component] = new InitialStates();
            all[component].Collect(world, component, behaviour, job);
        }

        return all;
    }

    /// <summary>The first choice of the initial method that gives a state.</summary>
    public int ChoiceOf(long?[] state) => choices[States.Find(state)!.Value];

    static long?[]? Start(World world, int component, int choice)
    {
        world.Renew();
        var shape = world.Population.Shape.Component(component);
        int first = world.Population.MemberOf(component, 0);
        var instances = world.Instances[first..(first + (first == world.Population.Environment ? 1 : 2))];
        for (int index = 0; index < instances.Length && shape.InitialRoutine >= 0; index++)
        {
            long?[] arguments = Choices.Arguments(shape.Routines[shape.InitialRoutine].Choices, choice);
            var result = world.Run(new Turn(first + index, shape.InitialRoutine, arguments));
            if (result.Fault is { } fault)
                throw new InvalidModelException($"{world.DescribeCall()} {fault}");
            if (result.Status == CallStatus.Disabled)
                return null;
        }

        Instance.AcceptNew(instances);
        return LocalStates.AreEqual(instances[0].Values, instances[^1].Values) ? instances[0].Values : throw NotRepeatable(shape);
    }

    static InvalidModelException NotRepeatable(ComponentShape shape) => InvalidModelException.NotRepeatable($"new {shape.Name}()");

    void Collect(World world, int component, Behaviour behaviour, Job job)
    {
        var shape = behaviour.Shape.Component(component);
        int count = behaviour.TransitionSystem.Initials[component]?.ChoiceCount ?? 1;
        int repetitions = behaviour.Tables is null ? Repetitions / count : 0;
        for (int choice = 0; choice < count; choice++)
        {
            job.Checkpoint();
            long?[]? state = Start(world, component, choice);
            for (int repetition = 0; repetition < repetitions; repetition++)
            {
                long?[]? again = Start(world, component, choice);
                if (state is null || again is null ? state != again : !LocalStates.AreEqual(state, again))
                    throw NotRepeatable(shape);
            }

            if (state is null || States.Add(state) < choices.Count)
                continue;
            if (behaviour.Tables?[component] is { } table && table.States.Find(state) is null)
                throw new LoweringException($"new {shape.Name}() starts in a state that its table lacks");
            choices.Add(choice);
            job.Charge(LocalStates.BytesOfState(state.Length));
        }
    }
}

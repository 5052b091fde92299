using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Execution;

/// <summary>
/// Tries the real initial methods of a system whose members refer to each other. Each runs on a new object, and the environment's finds
/// the agents as their own have left them.
/// </summary>
internal sealed class InitialCalls(Behaviour behaviour, Population population, Job job)
{
    readonly World world = behaviour.Exact is { } exact
        ? World.Real(exact, new Population(exact.Shape, population.Agents), job)
        : World.Real(behaviour, population, job);

    /// <summary>What <c>new()</c> gives a member, before anything has been tried. It need not be in range.</summary>
    public long?[] Fresh(int member)
    {
        try
        {
            var state = world.Instances[member].Peek();
            return behaviour.Exact is null ? state : Summaries.Of(world.Population, population, member, state);
        }
        catch (InvalidStateException invalid)
        {
            throw new InvalidModelException($"new {population.ShapeOf(member).Name}() {invalid.Message}");
        }
    }

    /// <summary>Up to so many initial states.</summary>
    public List<long?[][]> States(int most)
    {
        List<long?[][]> states = [Array.ConvertAll(world.Instances, instance => instance.Values)];
        foreach (int member in behaviour.TransitionSystem.Starters(population))
            states = [.. states.SelectMany(state => Starts(member, state)).Select(start => start.After).Take(most)];
        return states;
    }

    /// <summary>The calls that lead to an initial state, by way of the one in which the agents' own methods leave them.</summary>
    public List<Move> Find(long?[][] before, long?[][] initial) => behaviour.TransitionSystem.Starters(population).ConvertAll(member =>
    {
        var target = member == population.Environment ? initial : before;
        return Starts(member, before).FirstOrDefault(start => start.After.Zip(target, LocalStates.AreEqual).All(isEqual => isEqual))?.Move
            ?? throw new LoweringException($"No call of {NameOfInitial(member)} gives a start that its step program has");
    });

    /// <summary>For a member whose initial method is known to fault, or else to be beyond the step program.</summary>
    /// <param name="before">Only the environment needs it.</param>
    public void ThrowFaultOf(int member, long?[][] before)
    {
        behaviour.RequireExact();
        _ = Starts(member, before).Count();
        throw Limits.BeyondProgram(NameOfInitial(member));
    }

    JointAction InitialOf(int member) => behaviour.TransitionSystem.Initials[population.ComponentOf(member)]!;

    string NameOfInitial(int member) => $"{population.ShapeOf(member).Name}.{InitialOf(member).Name}";

    /// <summary>The calls of a member's initial method that go through. It throws at one that faults.</summary>
    IEnumerable<Start> Starts(int member, long?[][] before)
    {
        bool reachesAll = member == population.Environment;
        foreach (var move in Casting.MovesOf(population, InitialOf(member), member))
        {
            job.Checkpoint();
            world.Renew();
            for (int agent = 1; agent < population.Count && reachesAll; agent++)
                world.Instances[agent].Load(before[agent]);

            var result = world.Run(move.Turns(population).Single());
            if (result.Fault is { } fault)
                throw new InvalidModelException($"{world.DescribeCall()} {fault}");
            var after = before.Select((old, other) => reachesAll || other == member ? world.Instances[other].Values : old);
            if (result.Status == CallStatus.Moved)
                yield return new Start(move, [.. after]);
        }
    }

    sealed record Start(Move Move, long?[][] After);
}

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
    readonly World world = World.Real(behaviour, population, job);

    /// <summary>What <c>new()</c> gives a member, before anything has been tried. It need not be in range.</summary>
    public long?[] Fresh(int member)
    {
        try
        {
            return world.Instances[member].Peek();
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
        foreach (int member in Enumerable.Range(0, population.Count).OrderBy(member => member == population.Environment))
        {
            if (InitialOf(member) is not null)
                states = [.. states.SelectMany(state => Starts(member, state)).Take(most)];
        }

        return states;
    }

    /// <summary>The calls that lead to an initial state, by way of the states in which the agents' own methods leave them.</summary>
    public List<Move> Find(long?[][] before, long?[][] initial)
    {
        var moves = new List<Move>();
        for (int member = population.Environment is null ? 0 : 1; member < population.Count; member++)
        {
            if (InitialOf(member) is not null)
                moves.Add(First(member, before, () => IsIn(member, before)));
        }

        if (population.Environment is { } environment && InitialOf(environment) is not null)
            moves.Add(First(environment, before, () => Enumerable.Range(0, population.Count).All(member => IsIn(member, initial))));
        return moves;
    }

    /// <summary>For an agent whose initial method is known to fault, or to be beyond the step program.</summary>
    public Exception FaultOf(int member) => FaultOf(member, []);

    /// <summary>The same for the environment, once the agents are in these states.</summary>
    public Exception FaultOfEnvironment(long?[][] before) => FaultOf(population.Environment.GetValueOrDefault(), before);

    Exception FaultOf(int member, long?[][] before)
    {
        foreach (var (_, result) in Attempts(member, before))
        {
            if (result.Fault is { } fault)
                return new InvalidModelException($"{world.DescribeCall()} {fault}");
        }

        return Limits.BeyondProgram(NameOfInitial(member));
    }

    string NameOfInitial(int member) => $"{population.ShapeOf(member).Name}.{InitialOf(member)!.Name}";

    IEnumerable<long?[][]> Starts(int member, long?[][] before)
    {
        bool reachesAll = member == population.Environment;
        foreach (var (_, result) in Attempts(member, before))
        {
            if (result.Fault is { } fault)
                throw new InvalidModelException($"{world.DescribeCall()} {fault}");
            if (result.Status == CallStatus.Moved)
                yield return [.. before.Select((values, other) => reachesAll || other == member ? world.Instances[other].Values : values)];
        }
    }

    JointAction? InitialOf(int member) => behaviour.Linked.Initials[population.ComponentOf(member)];

    bool IsIn(int member, long?[][] state) => LocalStates.AreEqual(world.Instances[member].Values, state[member]);

    Move First(int member, long?[][] before, Func<bool> hasArrived) =>
        Attempts(member, before).FirstOrDefault(attempt => attempt.Result.Status == CallStatus.Moved && hasArrived()).Move
        ?? throw new LoweringException($"No call of {NameOfInitial(member)} gives a start that its step program has");

    IEnumerable<(Move Move, CallResult Result)> Attempts(int member, long?[][] before)
    {
        foreach (var move in Casting.MovesOf(population, InitialOf(member)!, member))
        {
            job.Checkpoint();
            world.Renew();
            for (int agent = 1; agent < population.Count && member == population.Environment; agent++)
                world.Instances[agent].Load(before[agent]);
            yield return (move, world.Run(move.Turns(population).Single()));
        }
    }
}

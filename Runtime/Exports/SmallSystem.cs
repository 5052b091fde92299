using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Exports;

/// <summary>Lists the states and steps of one system one by one, the nearest first, up to a bound.</summary>
internal sealed class SmallSystem(ActiveModel model, Population population)
{
    public const int MostStates = 3_000;

    /// <summary>False once <see cref="Steps"/> has left out a state.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>Each state is the values of each member. One more than the bound shows that there are too many.</summary>
    public List<long?[][]> InitialStates => field ??= FindInitialStates();

    /// <summary>Every step that moves or faults.</summary>
    public IEnumerable<(long?[][] From, Move Move, StepResult Result)> Steps()
    {
        var simulator = new Simulator(model.Behaviour, population, model.Job);
        var known = new LocalStates();
        var pending = new Queue<long?[][]>();
        InitialStates.ForEach(Reach);
        while (pending.TryDequeue(out var state))
        {
            foreach (var move in model.Linked.Actions.SelectMany(MovesOf))
            {
                model.Job.Checkpoint();
                var result = simulator.Take(state, move);
                if (result.Status == CallStatus.Moved)
                    Reach([.. state.Select((values, member) => result.Changes.GetValueOrDefault(member, values))]);
                if (result.Status != CallStatus.Disabled)
                    yield return (state, move, result);
            }
        }

        void Reach(long?[][] state)
        {
            long?[] joined = [.. state.SelectMany(values => values)];
            if (known.Find(joined) is not null)
                return;
            IsComplete &= known.Count < MostStates;
            if (!IsComplete)
                return;
            known.Add(joined);
            pending.Enqueue(state);
        }
    }

    IEnumerable<Move> MovesOf(JointAction action) =>
        from initiator in Casting.Initiators(population, action)
        from choice in Enumerable.Range(0, action.ChoiceCount)
        from move in Casting.Complete(population, new Move(action, choice, initiator, null))
        select move;

    List<long?[][]> FindInitialStates()
    {
        var world = World.Real(model.Behaviour, population, model.Job);
        List<long?[][]> states = [Array.ConvertAll(world.Instances, instance => instance.Values)];
        foreach (int member in Enumerable.Range(0, population.Count).OrderBy(member => member == population.Environment))
        {
            if (model.Linked.Initials[population.ComponentOf(member)] is not { } start)
                continue;
            var moves = MovesOf(start).Where(move => move.Initiator == member);
            var started = states.SelectMany(_ => moves, (state, move) => Start(world, state, move));
            states = [.. started.OfType<long?[][]>().Take(MostStates + 1)];
        }

        return states;
    }

    // An initial method runs on a new instance. The environment's finds the agents as their own have left them.
    long?[][]? Start(World world, long?[][] state, Move move)
    {
        model.Job.Checkpoint();
        var turn = move.Turns(population).Single();
        int[] reach = world.ReachOf(turn.Member, turn.Declaration(population));
        world.Renew();
        foreach (int agent in reach.Skip(1))
            world.Instances[agent].Load(state[agent]);

        var result = world.Run(turn);
        if (result.Fault is { } fault)
            throw new InvalidModelException($"{world.DescribeCall()} {fault}");
        return result.Status == CallStatus.Moved
            ? [.. state.Select((values, member) => reach.Contains(member) ? world.Instances[member].Values : values)]
            : null;
    }
}

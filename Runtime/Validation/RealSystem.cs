using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Validation;

/// <summary>The user's own objects in one system. It is the witness against which every other account of a step is held.</summary>
internal sealed class RealSystem(ActiveModel model, Population population)
{
    const int MostRefusedStarts = 64;

    // An environment that refuses this often may not like how the agents have started.
    const int RefusalsPerStartOfAgents = 8;

    readonly World world = World.Real(model.Behaviour, population, model.Job);
    long?[][] beforeLatestCall = [];

    /// <summary>Each member's values after the last step that was completed.</summary>
    public long?[][] State { get; private set; } = [];

    /// <summary>A step was broken off while an async method was under way, so the objects cannot go on.</summary>
    public bool IsSpoiled { get; private set; }

    /// <summary>The latest call, with the state in which it began.</summary>
    public string LatestCall => world.DescribeLatestCall(beforeLatestCall);

    /// <summary>No initial method has a choice.</summary>
    public static bool HasOneStart(TransitionSystem model) =>
        Array.TrueForAll(model.Initials, initial => initial is null or { ChoiceCount: 1, Agents.Count: 0 });

    /// <summary>Starts anew with random calls of the initial methods, and returns them. Null if all that it tries are refused.</summary>
    public List<Move>? StartAtRandom(Random random)
    {
        var opening = new List<Move>();
        var starters = model.TransitionSystem.Starters(population);
        for (int refusals = 1; refusals <= (HasOneStart(model.TransitionSystem) ? 1 : MostRefusedStarts); refusals++)
        {
            Start(opening);
            while (opening.Count < starters.Count && RandomStartOf(starters[opening.Count], random) is { } move && Opens(move))
                opening.Add(move);
            if (opening.Count == starters.Count)
            {
                Observe();
                return opening;
            }

            if (starters[opening.Count] == population.Environment && refusals % RefusalsPerStartOfAgents == 0)
                opening.Clear();
        }

        return null;
    }

    /// <summary>Starts anew with some calls of the initial methods. False if one of them does not go through.</summary>
    public bool Start(IEnumerable<Move> opening)
    {
        model.Job.Checkpoint();
        world.Renew();
        bool hasStarted = opening.All(Opens);
        Observe();
        return hasStarted;
    }

    /// <summary>A step is disabled if anybody refuses it, also where somebody else faults in it.</summary>
    public CallResult Take(Move move)
    {
        model.Job.Spend(Work.OfCall);
        beforeLatestCall = State;
        var result = new CallResult(CallStatus.Moved);
        bool hasChanged = false;
        foreach (var turn in move.Turns(population))
        {
            var own = world.Run(turn);
            result = result.Fault is null || own.Status == CallStatus.Disabled ? own : result;
            if (own.Status == CallStatus.Disabled)
                break;
            hasChanged = true;
        }

        if (result.Status == CallStatus.Moved)
            Observe();
        else if (hasChanged)
            IsSpoiled = !TryLoad(State);
        return result;
    }

    public CallResult Read(int member, int proposition, out long? value)
    {
        beforeLatestCall = State;
        return world.Read(member, proposition, out value);
    }

    /// <summary>False if an async method is under way in the state. Only its steps can take it there.</summary>
    public bool TryLoad(long?[][] state)
    {
        for (int member = 0; member < state.Length; member++)
        {
            foreach (var routine in population.ShapeOf(member).Routines)
            {
                if (routine.Place is { } place && state[member][place.Field] != 0)
                    return false;
            }
        }

        world.BeginLoading();
        for (int member = 0; member < state.Length; member++)
            world.Instances[member].Load(state[member]);
        Observe();
        return true;
    }

    void Observe()
    {
        State = Array.ConvertAll(world.Instances, instance => instance.Values);
        IsSpoiled = false;
    }

    Move? RandomStartOf(int member, Random random)
    {
        var initial = model.TransitionSystem.Initials[population.ComponentOf(member)]!;
        var moves = new Offer(population, new Move(initial, random.Next(initial.ChoiceCount), member, null)).Moves;
        return moves.Length == 0 ? null : moves[random.Next(moves.Length)];
    }

    bool Opens(Move move) => world.Run(move.Turns(population).Single()).Status == CallStatus.Moved;
}

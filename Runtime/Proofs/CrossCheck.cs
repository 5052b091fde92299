using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Relations;
using PiisDsl.Traces;

namespace PiisDsl.Proofs;

/// <summary>
/// Walks through a system on real objects, and holds each step against the relation that was computed from the step program. A mistake in
/// lowering would otherwise be a wrong "holds". The system must have no faults.
/// </summary>
internal sealed class CrossCheck(ModelRelations system, Goal goal)
{
    const int Walks = 3;
    const int MostStepsOfWalk = 16;
    const int MostAttemptsOfWalk = 256;
    const int MostCasts = 16;

    // In a large system each step costs time for every member.
    const int MemberSteps = 4096;

    readonly BddManager bdd = system.Steps.Bdd;
    readonly Population population = system.Steps.Order.Population;
    readonly Dictionary<StepFilter, List<Transition>> transitions = [];
    readonly Dictionary<StepFilter, Offer> offers = [];
    readonly Random random = new(system.Steps.Order.Population.Count);
    World world = null!;
    long?[][] state = [];
    bool[] assignment = [];
    bool isOver;

    public void Run()
    {
        var actions = system.Model.Linked.Actions;
        int mostSteps = Math.Clamp(MemberSteps / (Walks * population.Count), 1, MostStepsOfWalk);
        for (int walk = 0; walk < Walks; walk++)
        {
            var scope = bdd.OpenScope();
            Start();
            for (int attempt = 0, steps = 0; attempt < MostAttemptsOfWalk && steps < mostSteps && actions.Count > 0; attempt++)
            {
                steps += TryStep(actions[random.Next(actions.Count)]) ? 1 : 0;
                scope.KeepOnly();
                if (isOver || attempt > 4 * (steps + 1) * actions.Count)
                    break;
            }
        }
    }

    void Start()
    {
        bool[] initial = bdd.PickAtRandom(system.Steps.Initial, system.Steps.Order.Window.End, random);
        var roster = new Roster(system.Model.Behaviour, population.Agents);
        var replayer = new Replayer(roster, system.Model.Job);
        replayer.Replay(new Trace(roster, Origin.Of(system, roster, initial), [], null));
        (world, isOver) = (replayer.World, false);
        Observe();
    }

    void Observe()
    {
        state = Array.ConvertAll(world.Instances, instance => instance.Values);
        assignment = system.Steps.Order.Encode(state);
        if (goal.Readings is not [_, ..] readings)
            return;
        var reading = readings[random.Next(readings.Count)];
        int member = population.MemberOf(reading.Component, 0);
        var result = world.Read(member, reading.Proposition, out long? value);
        if (result.Fault is not null || value != system.Atoms.ValueAt(member, reading.Proposition, assignment))
            throw Difference(result.Fault ?? "it has another value");
    }

    bool TryStep(JointAction action)
    {
        system.Model.Job.Checkpoint();
        int owners = action.IsSync || action.Owner == population.Shape.EnvironmentIndex ? 1 : population.Agents[action.Owner];
        var initiator = action.IsSync ? null : system.Steps.Order.Of(action.Owner, random.Next(owners));
        var offer = OfferOf(new StepFilter(action) { Initiator = initiator, Choice = random.Next(action.ChoiceCount) });
        random.Shuffle(offer.Casts);
        if (Array.Exists(offer.Casts, Takes))
        {
            CompareStep(new StepFilter(action) { Initiator = initiator });
            return true;
        }

        if (offer.Casts.Length is > 0 and <= MostCasts && bdd.Evaluate(offer.Enabled, assignment))
            throw Difference("it is disabled, and the relation has it enabled");
        return false;
    }

    Offer OfferOf(StepFilter steps)
    {
        if (!offers.TryGetValue(steps, out var offer))
        {
            var casts = Casting.Complete(population, new Move(steps.Action, steps.Choice!.Value, steps.Initiator?.Index, null));
            offers[steps] = offer = new Offer([.. casts.Take(MostCasts + 1)], bdd.Pin(system.Steps.SurelyEnabled(steps)));
        }

        return offer;
    }

    bool Takes(Move move)
    {
        string? fault = null;
        bool hasMoved = false;
        foreach (var turn in move.Turns(population))
        {
            var result = world.Run(turn);
            fault ??= result.Fault;
            if (result.Status != CallStatus.Disabled)
            {
                hasMoved = true;
                continue;
            }

            if (hasMoved)
                Restore();
            return false;
        }

        return fault is null ? true : throw Difference($"it {fault}");
    }

    void Restore()
    {
        // An async method that is under way does not survive this.
        isOver = Array.Exists(world.Instances, instance => instance.Machine is SteppedMachine);
        world.BeginLoading();
        for (int member = 0; member < state.Length; member++)
            world.Instances[member].Load(state[member]);
    }

    void CompareStep(StepFilter filter)
    {
        if (!transitions.TryGetValue(filter, out var parts))
            transitions[filter] = parts = system.Steps.TransitionsOf(filter);
        var source = bdd.Cube(system.Steps.Order.StateLevels, assignment);
        bool[] target = system.Steps.Order.Encode(Array.ConvertAll(world.Instances, instance => instance.Values));
        if (!parts.Exists(part => bdd.Evaluate(part.Apply(source, Direction.Forward), target)))
            throw Difference("it leads to a state that the relation does not");
        Observe();
    }

    LoweringException Difference(string difference) => new(world.DescribeLatestCall(state), difference);

    /// <summary>The moves of one initiator with one choice, and where the relation has some of them enabled.</summary>
    sealed record Offer(Move[] Casts, Diagram Enabled);
}

using System.Runtime.CompilerServices;
using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Relations;
using PiisDsl.Running;
using PiisDsl.Structures;
using PiisDsl.Traces;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>
/// Holds a model's tables and step program against its compiled code, as a mistake in lowering would otherwise be a wrong "holds". It
/// tours small systems, and then lets the diagrams find a run into each branch that the tours have missed.
/// </summary>
internal sealed class StepValidation(ActiveModel model, StepValidation.Passed? earlier)
{
    // An initiator, a partner and a bystander. Larger systems are toured only for the sake of branches.
    const int SizesAlwaysToured = 3;

    // Moves in a row that take no new branch. One agent has few states, and shows most mistakes in lowering.
    const int PatienceWithSmallestSystem = 512;
    const int Patience = 64;

    const long WorkForCheckedSize = Work.Second;
    const long WorkForRun = 32 * Work.Millisecond;
    const long WorkForLargerSizes = 2 * Work.Millisecond;

    static readonly ConditionalWeakTable<Behaviour, Passed> ByModel = [];

    readonly Coverage coverage = new(model.Behaviour, earlier?.Untaken);
    readonly DeadlockGoal anyGoal = new([]);

    /// <param name="checkedUpTo">The proof has explored systems of up to so many agents, so they are known to be within reach.</param>
    /// <param name="workOfProof">A costly proof affords a longer search in larger systems.</param>
    public static void Run(ActiveModel model, int checkedUpTo, long workOfProof)
    {
        ByModel.TryGetValue(model.Behaviour, out var earlier);
        if (earlier is { Untaken.Count: 0 } || earlier?.CheckedUpTo >= checkedUpTo || model.Behaviour is { Tables: null, Program: null })
            return;
        var validation = new StepValidation(model, earlier);
        validation.TourSystems(checkedUpTo, workOfProof);
        ByModel.AddOrUpdate(model.Behaviour, new Passed(checkedUpTo, validation.coverage.Untaken));
    }

    void TourSystems(int checkedUpTo, long workOfProof)
    {
        // Agents that do not interact can do nothing in company that they cannot do alone.
        var systems = Sizes.Growing(model.Shape).Take(model.TransitionSystem.Interacts ? Limits.DefaultSearchSize : 1);
        long spare = WorkForLargerSizes + (workOfProof / 32);
        foreach (var (index, agents) in systems.Index())
        {
            int size = Sizes.Total(agents);
            bool isChecked = index == 0 || (index < SizesAlwaysToured && size <= checkedUpTo);
            bool isOfUse = index < SizesAlwaysToured || (coverage.Untaken.Count > 0 && spare > 0);
            if (!isOfUse || (earlier is not null && (index == 0 || size <= earlier.CheckedUpTo || !isChecked)))
                continue;
            long start = model.Job.Spent;
            Cover(agents, index == 0 ? PatienceWithSmallestSystem : Patience, isChecked ? WorkForCheckedSize : spare);
            spare -= isChecked ? 0 : model.Job.Spent - start;
        }
    }

    void Cover(int[] agents, int patience, long workForAiming)
    {
        model.Job.Enter("comparing steps with the real code", Sizes.Total(agents));
        var tour = new Tour(model, new Population(model.Shape, agents), coverage);
        tour.Explore(patience);
        if (coverage.Untaken.Count > 0 && !tour.IsExhaustive)
            model.Job.TryWithin(workForAiming, () => Aim(tour, agents));
    }

    void Aim(Tour tour, int[] agents)
    {
        try
        {
            ConcreteSystems.Explore(model, agents, anyGoal, system =>
            {
                for (int before = int.MaxValue; coverage.Untaken.Count > 0 && coverage.Untaken.Count < before;)
                {
                    before = coverage.Untaken.Count;
                    FollowRunsToTraps(tour, system);
                }
            });
        }
        catch (Exception exception) when (exception is InvalidModelException or (LimitException and not TimeLimitException))
        {
            // The verdict need not speak of this system, which may not even start.
        }
    }

    void FollowRunsToTraps(Tour tour, ConcreteSystem system)
    {
        var trapped = new ActiveModel(coverage.WithTraps(), model.Job);
        var steps = ModelRelations.Create(system.Bdd, trapped, system.Order.Family, reservedLevels: 0, []).Steps;
        foreach (var action in model.TransitionSystem.Actions)
        {
            var atTrap = steps.Faulty(action, system.Reachable) - system.Steps.Faulty(action, system.Reachable);
            if (atTrap.IsEmpty || coverage.Untaken.Count == 0)
                continue;
            if (Reach(atTrap, tour, system) is not { } state)
                continue;
            var roster = new Roster(model.Behaviour, system.Order.Family.Agents);
            if (new MoveFinder(roster, trapped).FaultIn(roster.NumbersOf(state), action) is var (move, _))
                tour.Take(move);
            tour.Explore(Patience);
        }
    }

    /// <summary>Takes the real objects to one of some states. Where the run there is very long, it sets their fields if it can.</summary>
    long?[][]? Reach(Diagram targets, Tour tour, ConcreteSystem system)
    {
        Trace? run = null;
        model.Job.TryWithin(WorkForRun, () => run = new TraceBuilder(system).To(targets));
        if (run is not null || !tour.TryJumpTo(system.Order.Decode(system.Bdd.Pick(targets, system.Order.Window.End))))
            tour.Follow(run ?? new TraceBuilder(system).To(targets));
        return tour.State;
    }

    /// <summary>What the validation for an earlier spec has done, and what it has left.</summary>
    internal sealed record Passed(int CheckedUpTo, List<int> Untaken);
}

using System.Runtime.CompilerServices;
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
internal sealed class StepValidation(ActiveModel model)
{
    // An initiator, a partner and a bystander. Larger systems are toured only for the sake of branches.
    const int SizesAlwaysToured = 3;
    const int MovesWithoutNewBranch = 512;
    const int MovesAfterAimedRun = 32;
    const long WorkForCheckedSize = Work.Second;
    const long WorkForLargerSizes = 4 * Work.Millisecond;

    /// <summary>For each model that has passed, the size up to which it has been searched for branches.</summary>
    static readonly ConditionalWeakTable<Behaviour, StrongBox<int>> Passed = [];

    readonly Coverage coverage = new(model.Behaviour);
    readonly DeadlockGoal anyGoal = new([]);

    /// <param name="checkedUpTo">The proof has explored systems of up to so many agents, so they are known to be within reach.</param>
    public static void Run(ActiveModel model, int checkedUpTo)
    {
        bool hasPassed = Passed.TryGetValue(model.Behaviour, out var size) && size.Value >= checkedUpTo;
        if (hasPassed || model.Behaviour is { Tables: null, Program: null })
            return;
        var validation = new StepValidation(model);
        validation.TourSystems(checkedUpTo);
        bool isComplete = validation.coverage.Untaken == 0 || !model.Linked.Interacts || checkedUpTo >= Limits.DefaultSearchSize;
        Passed.AddOrUpdate(model.Behaviour, new StrongBox<int>(isComplete ? int.MaxValue : checkedUpTo));
    }

    void TourSystems(int checkedUpTo)
    {
        // Agents that do not interact can do nothing in company that they cannot do alone.
        var systems = Sizes.Growing(model.Shape).Take(model.Linked.Interacts ? Limits.DefaultSearchSize : 1);
        long spare = WorkForLargerSizes;
        foreach (var (index, agents) in systems.Index())
        {
            bool isChecked = index == 0 || Sizes.Total(agents) <= checkedUpTo;
            if (index >= SizesAlwaysToured && (coverage.Untaken == 0 || (!isChecked && spare <= 0)))
                return;
            model.Job.Enter("comparing steps with the real code", Sizes.Total(agents));
            long start = model.Job.Spent;
            var tour = new Tour(model, new Population(model.Shape, agents), coverage);
            tour.Explore(MovesWithoutNewBranch);
            if (coverage.Untaken > 0 && !tour.IsExhaustive && (isChecked || spare > 0))
                model.Job.TryWithin(isChecked ? WorkForCheckedSize : spare, () => Aim(tour, agents));
            spare -= isChecked ? 0 : model.Job.Spent - start;
        }
    }

    void Aim(Tour tour, int[] agents)
    {
        try
        {
            ConcreteSystems.Explore(model, agents, anyGoal, system =>
            {
                for (int before = int.MaxValue; coverage.Untaken > 0 && coverage.Untaken < before;)
                {
                    before = coverage.Untaken;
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
        foreach (var action in model.Linked.Actions)
        {
            var atTrap = steps.Faulty(action, system.Reachable) - system.Steps.Faulty(action, system.Reachable);
            if (atTrap.IsEmpty || coverage.Untaken == 0)
                continue;
            var run = new TraceBuilder(system).To(atTrap);
            if (new MoveFinder(run.Roster, trapped).FaultIn(run.StateAfter(run.Moves.Count), action) is not var (move, _))
                continue;
            tour.Follow(run, move);
            tour.Explore(MovesAfterAimedRun);
        }
    }
}

using PiisDsl.Bdd;
using PiisDsl.Relations;
using PiisDsl.Running;

namespace PiisDsl.Structures;

/// <summary>One system, with exactly its reachable states.</summary>
internal sealed class ConcreteSystem : Structure
{
    // A search that ends this soon is left to finish, so that the report can give the size of the system.
    const long WorkToFinish = 2 * Work.Millisecond;

    ConcreteSystem(ModelRelations relations, Diagram reachable)
        : base(relations, reachable)
    {
    }

    /// <summary>The search stopped at a forbidden state. The system is then only good for showing the way there.</summary>
    public bool IsPartial { get; private init; }

    /// <summary>Another job has found its reachable states.</summary>
    public bool IsRecalled { get; private init; }

    /// <summary>A step that faults leads nowhere, but with this it is no deadlock, and a fair path cannot pass it by.</summary>
    public bool CountsFaultsAsEnabled { get; set; }

    public override Diagram SurelyEnabled(StepFilter steps) =>
        base.SurelyEnabled(steps) | (CountsFaultsAsEnabled ? Steps.Faulty(steps.Action, Reachable) : Bdd.False);

    /// <param name="forbidden">States at which the search may stop.</param>
    public static ConcreteSystem Explore(ModelRelations relations, Diagram forbidden)
    {
        var (steps, job) = (relations.Steps, relations.Model.Job);
        if (relations.Model.RecallsExplorations && Explorations.Recall(relations) is { } known)
            return new ConcreteSystem(relations, known) { IsRecalled = true };

        long start = job.Spent;
        bool isPartial = false;
        var search = new Search(steps, steps.Transitions, steps.Bdd.True, Direction.Forward);
        var scope = steps.Bdd.OpenScope();
        var reachable = steps.Initial;
        do
        {
            reachable = search.Close(reachable, closed: steps.Bdd.False, Stops);
            scope.KeepOnly(reachable);
        }
        while (steps.Extend(reachable));

        if (!isPartial)
            Explorations.Remember(relations, reachable, job.Spent - start);
        return new ConcreteSystem(relations, reachable) { IsPartial = isPartial };

        bool Stops(Diagram reached) => isPartial = job.Spent - start > WorkToFinish && reached.Intersects(forbidden);
    }
}

using PiisDsl.Bdd;
using PiisDsl.Relations;

namespace PiisDsl.Structures;

/// <summary>One system, with exactly its reachable states.</summary>
internal sealed class ConcreteSystem : Structure
{
    // A search that ends this soon is left to finish, so that the report can give the size of the system.
    const int EffortToFinish = 8;

    ConcreteSystem(ModelRelations relations, Diagram reachable)
        : base(relations, reachable)
    {
    }

    /// <summary>The search stopped at a forbidden state. The system is then only good for showing the way there.</summary>
    public bool IsPartial { get; private init; }

    /// <param name="forbidden">States at which the search may stop.</param>
    public static ConcreteSystem Explore(ModelRelations relations, Diagram forbidden)
    {
        var (steps, job) = (relations.Steps, relations.Model.Job);
        if (Explorations.Recall(relations) is { } known)
            return new ConcreteSystem(relations, known);

        long start = job.Effort;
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
            Explorations.Remember(relations, reachable, job.Effort - start);
        return new ConcreteSystem(relations, reachable) { IsPartial = isPartial };

        bool Stops(Diagram reached) => isPartial = job.Effort - start > EffortToFinish && reached.Intersects(forbidden);
    }
}

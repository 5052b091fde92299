using PiisDsl.Bdd;
using PiisDsl.Relations;

namespace PiisDsl.Structures;

/// <summary>One system, with exactly its reachable states.</summary>
internal sealed class ConcreteSystem : Structure
{
    ConcreteSystem(ModelRelations relations, Diagram reachable)
        : base(relations, reachable)
    {
    }

    public static ConcreteSystem Explore(ModelRelations relations)
    {
        var steps = relations.Steps;
        var search = new Search(steps, steps.Transitions, steps.Bdd.True, Direction.Forward);
        var scope = steps.Bdd.OpenScope();
        var reachable = steps.Initial;
        do
        {
            reachable = search.Close(reachable, closed: steps.Bdd.False);
            scope.KeepOnly(reachable);
        }
        while (steps.Extend(reachable));
        return new ConcreteSystem(relations, reachable);
    }
}

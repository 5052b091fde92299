using PiisDsl.Bdd;
using PiisDsl.Structures;

namespace PiisDsl.Traces;

/// <summary>One state on a path.</summary>
/// <param name="Via">The fairness unit whose step led here, if the path needs it to be that unit's.</param>
internal sealed record Point(bool[] Assignment, FairnessUnit? Via = null);

/// <summary>Breadth-first search for single paths, in a structure or in its product with a tableau.</summary>
/// <param name="levels">The levels that make up a state, in ascending order.</param>
internal sealed class PathFinder(Structure structure, int[] levels, Func<Diagram, Direction, Diagram> step)
{
    readonly BddManager bdd = structure.Bdd;

    public PathFinder(Structure structure)
        : this(structure, structure.Order.StateLevels, structure.Step)
    {
    }

    public Diagram SetOf(Point point) => bdd.Cube(levels, point.Assignment);

    public bool Contains(Diagram set, Point point) => bdd.Evaluate(set, point.Assignment);

    public Point Pick(Diagram set, bool preferred = false) => new(bdd.Pick(set, structure.Order.Window.End, preferred));

    /// <summary>A shortest path between two sets, both ends included. The caller knows that there is one.</summary>
    public List<Point> Shortest(Diagram from, Diagram to, Diagram within) =>
        Search(from, to, within) is (var path, true) ? path : throw new InvalidOperationException("A path that must exist was not found.");

    /// <summary>A shortest path to the target or, if there is none, to a state as far away as any.</summary>
    public (List<Point> Path, bool Arrives) Search(Diagram from, Diagram to, Diagram within)
    {
        var whole = bdd.OpenScope();
        List<Diagram> layers = [from];
        var seen = from;
        var round = bdd.OpenScope();
        while (!layers[^1].Intersects(to))
        {
            var layer = (step(layers[^1], Direction.Forward) - seen) & within;
            if (layer.IsEmpty)
                break;
            layers.Add(layer);
            seen |= layer;

            // The layer stays for good; the set of seen states only until the next round replaces it.
            round.KeepOnly(layer);
            round = bdd.OpenScope();
            round.KeepOnly(seen);
        }

        bool arrives = layers[^1].Intersects(to);
        List<Point> path = [Pick(arrives ? layers[^1] & to : layers[^1])];
        for (int index = layers.Count - 2; index >= 0; index--)
        {
            // Going back, keeping the first agents advanced makes them the first to move.
            path.Add(Pick(step(SetOf(path[^1]), Direction.Backward) & layers[index], preferred: true));
            round.KeepOnly();
        }

        whole.KeepOnly();
        path.Reverse();
        return (path, arrives);
    }
}

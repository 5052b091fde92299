using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Structures;

namespace PiisDsl.Traces;

/// <summary>Turns violations in a concrete system into traces.</summary>
/// <param name="shownSize">A larger size to write the traces for, by way of <see cref="AgentCopies"/>.</param>
internal sealed class TraceBuilder(Structure structure, int[]? shownSize = null)
{
    // Each takes a search of its own.
    const int MostPlacements = 64;

    readonly Roster searched = new(structure.Model.Behaviour.RequireExact(), structure.Order.Family.Agents);
    readonly PathFinder paths = new(structure);

    Roster Shown => field ??= shownSize is null ? searched : searched.Resize(shownSize);

    MoveFinder Finder => field ??= new MoveFinder(searched, structure.Model);

    /// <summary>A shortest run from an initial state into a set.</summary>
    public Trace To(Diagram target) => ToTrace(origin: null, PathTo(target), out _);

    public Trace ToDeadlock()
    {
        var trace = To(Deadlocks.Stuck(structure));
        return trace with { Findings = [new Finding(trace.Moves.Count, null, "No action is enabled: the system is deadlocked.")] };
    }

    /// <summary>A run that violates a sentence, with the further runs that it takes to show that.</summary>
    /// <param name="checker">That of a violated instance. With a topology, another one may have a shorter run.</param>
    public Trace Violating(Checker checker)
    {
        var violated = checker.Siblings.Take(MostPlacements).Where(other => !other.HoldsInitially(other.Sentence.Body));
        var trees = violated.DefaultIfEmpty(checker).Select(each => new ViolationTree(this, each));
        return trees.MinBy(tree => (tree.Trunk.LoopStart is not null, tree.Trunk.Points.Count))!.Build();
    }

    /// <summary>A shortest path from an initial state into a set.</summary>
    public Lasso PathTo(Diagram target) => new(paths.Shortest(structure.Initial, target, structure.Bdd.True), null);

    int[] StateAt(Point point) => searched.NumbersOf(structure.Order.Decode(point.Assignment));

    /// <summary>Names the steps. Silent ones only served the tableau and are dropped, unless the loop has no other.</summary>
    /// <param name="origin">Null for a run from an initial state.</param>
    /// <param name="points">The point after each number of the trace's steps.</param>
    public Trace ToTrace(Origin? origin, Lasso lasso, out List<Point> points)
    {
        var carrier = shownSize is null ? null : new AgentCopies(searched, Shown);
        if (origin is null)
        {
            origin = Origin.Of(structure.Relations, searched, lasso.Points[0].Assignment);
            origin = carrier?.Carry(origin) ?? origin;
        }

        var moves = new List<Move>();
        points = [lasso.Points[0]];
        int? loopStart = null;
        int[] state = StateAt(lasso.Points[0]);
        for (int index = 1; index < lasso.Points.Count; index++)
        {
            if (index - 1 == lasso.LoopStart)
                loopStart = moves.Count;
            var point = lasso.Points[index];
            var move = Finder.Between(state, StateAt(point), point.Via);
            move.ApplyTo(state);
            bool closesEmptyLoop = index == lasso.Points.Count - 1 && loopStart == moves.Count;
            if (move.Action is null && !closesEmptyLoop)
                continue;

            // The steps of copies leave the searched system where it was.
            moves.AddRange(carrier?.Carry(move) ?? [move]);
            points.AddRange(Enumerable.Repeat(points[^1], moves.Count - points.Count));
            points.Add(point);
        }

        return new Trace(Shown, origin, moves, loopStart);
    }
}

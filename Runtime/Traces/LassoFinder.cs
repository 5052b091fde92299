using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Structures;

namespace PiisDsl.Traces;

/// <summary>A path of the product. If it has a loop, its last point equals the one at <paramref name="LoopStart"/>.</summary>
internal sealed record Lasso(List<Point> Points, int? LoopStart);

/// <summary>Finds the simplest kind of path that violates a formula: a finite one, else one that stops, else one that goes round.</summary>
internal sealed class LassoFinder
{
    readonly Checker checker;
    readonly Structure structure;
    readonly Tableau tableau;
    readonly PathFinder paths;

    /// <summary>Every violation shows on a finite path.</summary>
    readonly bool isSafety;

    LassoFinder(Checker checker, Formula path)
    {
        (this.checker, structure, tableau) = (checker, checker.Structure, new Tableau(checker, path));
        int[] levels = [.. tableau.Levels, .. structure.Order.StateLevels];
        paths = new PathFinder(structure, levels, (set, direction) => tableau.Step(set, direction));
        isSafety = !path.Nodes(node => node.IsStateFormula).Exists(node => node is Until);
    }

    /// <summary>A path that starts in a state which is known to have one.</summary>
    public static Lasso Simplest(Checker checker, Formula path, Diagram origin)
    {
        var parts = Alternatives.Of(path);
        return parts
            .Where(part => parts.Count == 1 || checker.Refuting(part).Intersects(origin))
            .Select(part => new LassoFinder(checker, part).From(origin))
            .MinBy(lasso => (lasso.LoopStart is not null, lasso.Points.Count))!;
    }

    Lasso From(Diagram origin)
    {
        var start = origin & tableau.Start;
        if (isSafety || CanReach(start, tableau.Settled))
            return new Lasso(paths.Shortest(start, tableau.Settled, structure.Bdd.True), null);

        // Where the silent step alone is a fair loop that keeps all promises.
        var resting = tableau.Recurring.Aggregate(tableau.Steady, (all, set) => all & set);
        foreach (var unit in checker.Units)
            resting -= unit.Obliged;
        if (CanReach(start, resting))
        {
            var path = paths.Shortest(start, resting, structure.Bdd.True);
            return new Lasso([.. path, path[^1]], path.Count - 1);
        }

        var core = tableau.FairCore(structure.Reachable);
        var leading = tableau.ExistsUntil(structure.Reachable, core);
        var anchor = paths.Shortest(start & leading, core, leading)[^1];
        return Enter(start & leading, FindLoop(anchor, core), leading);
    }

    bool CanReach(Diagram start, Diagram target) =>
        start.Intersects(tableau.ExistsUntil(structure.Reachable, structure.Reachable & target));

    /// <summary>The points of a fair loop, each with the step that leads to it from the one before, the last to the first.</summary>
    List<Point> FindLoop(Point anchor, Diagram fair)
    {
        // Serving one strong unit can lead through states that oblige another.
        var owed = new List<FairnessUnit>();
        while (true)
        {
            var tour = Tour(anchor, fair, owed);
            var (back, arrives) = paths.Search(paths.SetOf(tour[^1]), paths.SetOf(anchor), fair);
            if (!arrives)
            {
                // The tour left the anchor's strongly connected component. Sooner or later a lower one is fair.
                anchor = back[^1];
                owed.Clear();
                continue;
            }

            List<Point> loop = [.. tour.Skip(1), .. back.Skip(1)];
            var starved = checker.Units.FindAll(unit => unit.IsStrong && !owed.Contains(unit) && Visits(loop, unit.Obliged));
            if (starved.Count == 0)
                return loop;
            owed.AddRange(starved);
        }
    }

    bool Visits(List<Point> path, Diagram set) => path.Exists(point => paths.Contains(set, point));

    /// <summary>A path of one or more steps that visits every recurring set, and serves every weak unit and some strong ones.</summary>
    List<Point> Tour(Point anchor, Diagram fair, List<FairnessUnit> owed)
    {
        List<Point> tour = [anchor];
        foreach (var set in tableau.Recurring)
        {
            if (!Visits(tour, set))
                GoTo(set);
        }

        // If there is no way to such a step, there is none back to the anchor either.
        foreach (var unit in owed)
        {
            if (paths.Search(paths.SetOf(tour[^1]), tableau.Moving(unit, fair), fair) is not (var way, true))
                return tour;
            tour.AddRange(way.Skip(1));
            TakeStep(unit);
        }

        foreach (var unit in checker.Units.FindAll(unit => !unit.IsStrong))
        {
            if (!Visits(tour, !unit.Obliged))
                GoTo(tableau.Serving(unit, fair));
            if (!Visits(tour, !unit.Obliged))
                TakeStep(unit);
        }

        if (tour.Count == 1)
            TakeStep(null);
        return tour;

        void GoTo(Diagram set) => tour.AddRange(paths.Shortest(paths.SetOf(tour[^1]), set, fair).Skip(1));

        void TakeStep(FairnessUnit? unit) =>
            tour.Add(paths.Pick(tableau.Step(paths.SetOf(tour[^1]), Direction.Forward, unit) & fair) with { Via = unit });
    }

    /// <summary>The shortest way into a loop, then once around it.</summary>
    Lasso Enter(Diagram start, List<Point> loop, Diagram fair)
    {
        var prefix = paths.Shortest(start, structure.Bdd.Union(loop, paths.SetOf), fair);
        var entry = paths.SetOf(prefix[^1]);
        int turn = loop.FindIndex(point => paths.Contains(entry, point)) + 1;
        return new Lasso([.. prefix, .. loop.Skip(turn), .. loop.Take(turn)], prefix.Count - 1);
    }
}

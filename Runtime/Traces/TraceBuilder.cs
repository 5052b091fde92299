using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Running;
using PiisDsl.Systems;

namespace PiisDsl.Traces;

/// <summary>Turns violations in a concrete system into traces.</summary>
/// <param name="crowd">A larger size to write the traces for, by way of a <see cref="Crowd"/>.</param>
internal sealed class TraceBuilder(Structure structure, Job job, int[]? crowd = null)
{
    readonly Roster searched = new(structure.Model, structure.Seating.Agents);
    readonly Roster shown = new(structure.Model, crowd ?? structure.Seating.Agents);
    readonly PathFinder paths = new(structure);
    readonly Flattener flattener = new();

    // Nested operators multiply the repetitions, so the tree has a bound on them.
    int repetitionsLeft = 256;

    /// <summary>A shortest run from the initial state into a set.</summary>
    public Trace To(Diagram target) => ToTrace([], new Lasso(PathTo(target), null), out _);

    public Trace ToDeadlock()
    {
        var trace = To(Deadlocks.Stuck(structure));
        return trace with { Findings = [new Finding(trace.Moves.Count, null, "No action is enabled: the system is deadlocked.")] };
    }

    public Trace Violating(Checker checker) => Violating(checker, checker.Sentence.Body, [], structure.Initial);

    Trace Violating(Checker checker, Formula formula, IReadOnlyList<Move> prelude, Diagram origin)
    {
        var path = flattener.Flatten(formula);
        bool isSafety = !path.Nodes(node => node.IsStateFormula).Exists(node => node is Until);
        return Explained(checker, path, 0, prelude, new LassoFinder(checker, new Tableau(checker, path)).From(origin, isSafety));
    }

    /// <summary>A shortest run to a state that violates what an agent should know, and that looks to it like the given one.</summary>
    Trace OtherWorld(Checker checker, Knows knows, Point here)
    {
        var worlds = structure.Bdd.Cube(SeatOf(knows, checker).Levels(), here.Assignment) & checker.Violating(knows.Body);

        // The given state may be one of them, but another shows better what the agent does not see.
        var others = worlds - paths.SetOf(here);
        return Explained(checker, knows.Body, ^1, [], new Lasso(PathTo(others.IsEmpty ? worlds : others), null));
    }

    Seat SeatOf(Knows knows, Checker checker) => structure.Seating.Of(checker.Sentence.Variables[knows.Variable]);

    List<Point> PathTo(Diagram target) => paths.Shortest(structure.Initial, target, structure.Bdd.True);

    Trace Explained(Checker checker, Formula formula, Index position, IReadOnlyList<Move> prelude, Lasso lasso)
    {
        var trace = ToTrace(prelude, lasso, out var points);
        var explainer = new Explainer(trace, checker.Sentence, job, (part, at) => paths.Contains(checker.Refuting(part), points[at]));
        var failedPart = explainer.Explain(formula, position.GetOffset(points.Count));

        // The findings that reports show come first, so that it is a repetition which gives way to an equal one.
        var covered = new HashSet<(Formula?, uint)>();
        var findings = explainer.Findings.OrderBy(finding => finding.IsRepetition).Where(IsNeeded).Select(WithEvidence).ToList();
        return trace with { FailedPart = failedPart, Findings = [.. findings.OrderBy(finding => finding.After)] };

        bool IsNeeded(Finding finding)
        {
            int[] seen = finding is { Observer: not null, Part: Knows knows } ? SeatOf(knows, checker).Levels() : structure.Seating.StateLevels;
            bool isNew = covered.Add((finding.Part, structure.Bdd.Cube(seen, points[finding.After].Assignment).Root));
            return !finding.IsRepetition || (isNew && repetitionsLeft-- > 0);
        }

        Finding WithEvidence(Finding finding) => finding.Part switch
        {
            Knows knows when finding.Observer is not null => finding with { Evidence = OtherWorld(checker, knows, points[finding.After]) },
            AllPaths all => finding with
            {
                Evidence = Violating(checker, all, [.. prelude, .. trace.Moves.Take(finding.After)], paths.SetOf(points[finding.After])),
            },
            _ => finding,
        };
    }

    /// <summary>Names the steps. Silent ones only served the tableau and are dropped, unless the loop has no other.</summary>
    Trace ToTrace(IReadOnlyList<Move> prelude, Lasso lasso, out List<Point> points)
    {
        var finder = new MoveFinder(searched, job);
        var carrier = crowd is null ? null : new Crowd(searched, shown);
        var moves = new List<Move>();
        points = [lasso.Points[0]];
        int? loopStart = null;
        int[] state = structure.Seating.Decode(lasso.Points[0].Assignment);
        for (int index = 1; index < lasso.Points.Count; index++)
        {
            if (index - 1 == lasso.LoopStart)
                loopStart = moves.Count;
            var point = lasso.Points[index];
            var move = finder.Between(state, structure.Seating.Decode(point.Assignment), point.Via);
            move.ApplyTo(state);
            if (move.Action is not null || (index == lasso.Points.Count - 1 && loopStart == moves.Count))
            {
                moves.AddRange(carrier?.Carry(move) ?? [move]);
                points.AddRange(Enumerable.Repeat(points[^1], moves.Count - points.Count));
                points.Add(point);
            }
        }

        return new Trace(shown, prelude, moves, loopStart);
    }
}

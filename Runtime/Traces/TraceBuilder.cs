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
    // Nested operators multiply the repetitions, and each can be as long as the main run, so the tree has bounds on them.
    const int MostRepetitions = 256;
    const int StepsWithRepetitions = 50_000;

    readonly Roster searched = new(structure.Model, structure.Seating.Agents);
    readonly Roster shown = new(structure.Model, crowd ?? structure.Seating.Agents);
    readonly PathFinder paths = new(structure);
    readonly Flattener flattener = new();
    int repetitions;
    long stepsInTree;

    /// <summary>A shortest run from the initial state into a set.</summary>
    public Trace To(Diagram target) => ToTrace([], PathTo(target), out _);

    public Trace ToDeadlock()
    {
        var trace = To(Deadlocks.Stuck(structure));
        return trace with { Findings = [new Finding(trace.Moves.Count, null, "No action is enabled: the system is deadlocked.")] };
    }

    public Trace Violating(Checker checker) => Violating(checker, checker.Sentence.Body, [], structure.Initial);

    Trace Violating(Checker checker, Formula formula, IReadOnlyList<Move> prelude, Diagram origin)
    {
        var path = flattener.Flatten(formula);
        return Explained(checker, path, 0, prelude, LassoFinder.Simplest(checker, path, origin));
    }

    /// <summary>A shortest run to a state that violates what an agent should know, and that looks to it like the given one.</summary>
    Trace OtherWorld(Checker checker, Knows knows, Point here)
    {
        var worlds = structure.Bdd.Cube(LevelsSeen(knows, checker), here.Assignment) & checker.Violating(knows.Body);

        // The given state may be one of them, but another shows better what the agent does not see.
        var others = worlds - paths.SetOf(here);
        return Explained(checker, knows.Body, ^1, [], PathTo(others.IsEmpty ? worlds : others));
    }

    int[] LevelsSeen(Knows knows, Checker checker) => structure.Seating.Of(checker.Sentence.Variables[knows.Variable]).Levels();

    Lasso PathTo(Diagram target) => new(paths.Shortest(structure.Initial, target, structure.Bdd.True), null);

    Trace Explained(Checker checker, Formula formula, Index position, IReadOnlyList<Move> prelude, Lasso lasso)
    {
        var trace = ToTrace(prelude, lasso, out var points);
        var explainer = new Explainer(trace, checker.Sentence, job, (part, at) => paths.Contains(checker.Refuting(part), points[at]));
        var failedPart = explainer.Explain(formula, position.GetOffset(points.Count));

        // The findings that reports show come first, so that it is a repetition which gives way to an equal one.
        var covered = new HashSet<(Formula?, Diagram)>();
        var findings = new List<Finding>();
        foreach (var finding in explainer.Findings.OrderBy(finding => finding.IsRepetition))
        {
            var here = points[finding.After];
            int[] relevant = DoubtIn(finding) is { } knows ? LevelsSeen(knows, checker) : structure.Seating.StateLevels;
            bool isNew = covered.Add((finding.Part, structure.Bdd.Cube(relevant, here.Assignment)));
            if (!finding.IsRepetition || (isNew && AffordsRepetition()))
                findings.Add(finding with { Evidence = EvidenceFor(checker, finding, trace, here) });
        }

        return trace with { FailedPart = failedPart, Findings = [.. findings.OrderBy(finding => finding.After)] };
    }

    static Knows? DoubtIn(Finding finding) => finding.Observer is null ? null : finding.Part as Knows;

    bool AffordsRepetition() => ++repetitions <= MostRepetitions && stepsInTree < StepsWithRepetitions;

    Trace? EvidenceFor(Checker checker, Finding finding, Trace run, Point here)
    {
        if (finding.Part is AllPaths all)
            return Violating(checker, all, [.. run.Prelude, .. run.Moves.Take(finding.After)], paths.SetOf(here));
        return DoubtIn(finding) is { } knows ? OtherWorld(checker, knows, here) : null;
    }

    /// <summary>Names the steps. Silent ones only served the tableau and are dropped, unless the loop has no other.</summary>
    /// <param name="points">The point after each number of the trace's steps.</param>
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
            bool closesEmptyLoop = index == lasso.Points.Count - 1 && loopStart == moves.Count;
            if (move.Action is null && !closesEmptyLoop)
                continue;

            // The steps of copies leave the searched system where it was.
            moves.AddRange(carrier?.Carry(move) ?? [move]);
            points.AddRange(Enumerable.Repeat(points[^1], moves.Count - points.Count));
            points.Add(point);
        }

        stepsInTree += lasso.Points.Count;
        return new Trace(shown, prelude, moves, loopStart);
    }
}

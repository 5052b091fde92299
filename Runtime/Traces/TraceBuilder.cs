using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Structures;

namespace PiisDsl.Traces;

/// <summary>Turns violations in a concrete system into traces.</summary>
/// <param name="shownSize">A larger size to write the traces for, by way of <see cref="AgentCopies"/>.</param>
internal sealed class TraceBuilder(Structure structure, int[]? shownSize = null)
{
    // Nested operators multiply the repetitions, and each can be as long as the main run, so the tree has bounds on them.
    const int MostRepetitions = 256;
    const int StepsWithRepetitions = 50_000;

    readonly Roster searched = new(structure.Model.Behaviour, structure.Order.Family.Agents);
    readonly PathFinder paths = new(structure);
    readonly Flattener flattener = new();
    int repetitions;
    long stepsInTree;

    Roster Shown => field ??= shownSize is null ? searched : searched.Resize(shownSize);

    MoveFinder Finder => field ??= new MoveFinder(searched, structure.Model);

    /// <summary>A shortest run from an initial state into a set.</summary>
    public Trace To(Diagram target) => ToTrace(origin: null, PathTo(target), out _);

    public Trace ToDeadlock()
    {
        var trace = To(Deadlocks.Stuck(structure));
        return trace with { Findings = [new Finding(trace.Moves.Count, null, "No action is enabled: the system is deadlocked.")] };
    }

    public Trace Violating(Checker checker) =>
        Violating(checker, checker.Sentence.Body, origin: null, structure.Initial) with { Variables = checker.Sentence.Variables };

    Trace Violating(Checker checker, Formula formula, Origin? origin, Diagram start)
    {
        var path = flattener.Flatten(formula);
        return Explained(checker, path, 0, origin, LassoFinder.Simplest(checker, path, start));
    }

    /// <summary>A shortest run to a state that violates what an agent should know, and that looks to it like the given one.</summary>
    Trace OtherWorld(Checker checker, Knows knows, Point here)
    {
        var worlds = structure.Bdd.Cube(LevelsSeen(knows, checker), here.Assignment) & checker.Violating(knows.Body);

        // The given state may be one of them, but another shows better what the agent does not see.
        var others = worlds - paths.SetOf(here);
        return Explained(checker, knows.Body, ^1, origin: null, PathTo(others.IsEmpty ? worlds : others));
    }

    int[] LevelsSeen(Knows knows, Checker checker) => structure.LevelsSeenBy(structure.Order.Of(checker.Sentence.Variables[knows.Variable]));

    Lasso PathTo(Diagram target) => new(paths.Shortest(structure.Initial, target, structure.Bdd.True), null);

    Trace Explained(Checker checker, Formula formula, Index position, Origin? origin, Lasso lasso)
    {
        var trace = ToTrace(origin, lasso, out var points);
        var explainer = new Explainer(trace, checker.Sentence, structure.Model.Job, (part, at) => paths.Contains(checker.Refuting(part), points[at]));
        var failedPart = explainer.Explain(formula, position.GetOffset(points.Count));

        // The findings that reports show come first, so that it is a repetition which gives way to an equal one.
        var covered = new HashSet<(Formula?, Diagram)>();
        var findings = new List<Finding>();
        foreach (var finding in explainer.Findings.OrderBy(finding => finding.IsRepetition))
        {
            var here = points[finding.After];
            int[] relevant = DoubtIn(finding) is { } knows ? LevelsSeen(knows, checker) : structure.Order.StateLevels;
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
            return Violating(checker, all, run.OriginAfter(finding.After), paths.SetOf(here));
        return DoubtIn(finding) is { } knows ? OtherWorld(checker, knows, here) : null;
    }

    int[] StateAt(Point point) => searched.NumbersOf(structure.Order.Decode(point.Assignment));

    /// <summary>Names the steps. Silent ones only served the tableau and are dropped, unless the loop has no other.</summary>
    /// <param name="origin">Null for a run from an initial state.</param>
    /// <param name="points">The point after each number of the trace's steps.</param>
    Trace ToTrace(Origin? origin, Lasso lasso, out List<Point> points)
    {
        var carrier = shownSize is null ? null : new AgentCopies(searched, Shown);
        if (origin is null)
        {
            origin = Origin.Of(structure, searched, lasso.Points[0].Assignment);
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

        stepsInTree += lasso.Points.Count;
        return new Trace(Shown, origin, moves, loopStart);
    }
}

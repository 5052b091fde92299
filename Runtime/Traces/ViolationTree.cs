using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Language.Formulas;
using PiisDsl.Structures;

namespace PiisDsl.Traces;

/// <summary>Builds the run that violates a sentence, and from it a branch for each K, C and nested A that is violated on the way.</summary>
internal sealed class ViolationTree(TraceBuilder builder, Checker checker)
{
    // Nested operators multiply the repetitions, and each can be as long as the main run, so the tree has bounds on them.
    const int MostRepetitions = 256;
    const int StepsWithRepetitions = 50_000;

    readonly Structure structure = checker.Structure;
    readonly Sentence sentence = checker.Sentence;
    readonly PathFinder paths = new(checker.Structure);
    readonly Worlds worlds = new(checker);
    readonly Flattener flattener = new();
    int repetitions;
    long stepsInTree;

    /// <summary>The path of the main run.</summary>
    public Lasso Trunk => field ??= LassoFinder.Simplest(checker, flattener.Flatten(sentence.Body), structure.Initial);

    public Trace Build() => Explained(flattener.Flatten(sentence.Body), 0, origin: null, Trunk) with { Variables = sentence.Variables };

    Trace Violating(Formula formula, Origin origin, Diagram start)
    {
        var path = flattener.Flatten(formula);
        return Explained(path, 0, origin, LassoFinder.Simplest(checker, path, start));
    }

    /// <summary>A shortest run to a state that an agent cannot tell from the given one.</summary>
    Trace OtherWorld(Doubt doubt, Point here)
    {
        // The given state may be one of them, but another shows better what the agent does not see.
        var others = doubt.Worlds - paths.SetOf(here);
        return Explained(doubt.Violated, ^1, origin: null, builder.PathTo(others.IsEmpty ? doubt.Worlds : others));
    }

    Trace Explained(Formula formula, Index position, Origin? origin, Lasso lasso)
    {
        var trace = builder.ToTrace(origin, lasso, out var points);
        stepsInTree += lasso.Points.Count;
        var run = new RunValuation(trace, (part, at) => paths.Contains(checker.Refuting(part), points[at]));
        var leaves = new LeafExplainer(trace, points, sentence, worlds, structure.Model.Job);
        var explainer = new Explainer(trace, run, leaves, sentence, structure.Model.Job);
        var failedPart = explainer.Explain(formula, position.GetOffset(points.Count));

        // The findings that reports show come first, so that it is a repetition which gives way to an equal one.
        var covered = new HashSet<(Formula?, Diagram)>();
        var findings = new List<Finding>();
        foreach (var finding in explainer.Findings.OrderBy(finding => finding.IsRepetition))
        {
            var here = points[finding.After];
            var alike = finding.Part is Knows knows ? worlds.LookingLike(here, checker.KnowerOf(knows)) : paths.SetOf(here);
            bool isNew = covered.Add((finding.Part, alike));
            if (!finding.IsRepetition || (isNew && AffordsRepetition()))
                findings.Add(finding with { Evidence = EvidenceFor(finding, trace, here) });
        }

        return trace with { FailedPart = failedPart, Findings = [.. findings.OrderBy(finding => finding.After)] };
    }

    bool AffordsRepetition() => ++repetitions <= MostRepetitions && stepsInTree < StepsWithRepetitions;

    Trace? EvidenceFor(Finding finding, Trace run, Point here) => finding.Part switch
    {
        AllPaths all => Violating(all, run.OriginAfter(finding.After), paths.SetOf(here)),
        Knows knows => OtherWorld(worlds.DoubtOf(knows, here), here),
        CommonKnowledge common => OtherWorld(worlds.DoubtOf(common, here), here),
        Constant or Literal or Deadlock or Junction or Temporal or Negation => null,
        _ => throw finding.Part!.Unexpected(),
    };
}

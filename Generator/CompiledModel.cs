using PiisDsl.Generator.Evaluation;
using PiisDsl.Generator.Lowering;
using PiisDsl.Generator.Pipeline;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator;

/// <param name="Formula">Null in a model with errors, whose shape may lack what the formula names.</param>
internal sealed record CompiledSpec(SpecReading Reading, FormulaResult? Formula);

/// <summary>Everything that is known of a model while compiling.</summary>
/// <param name="Specs">Those that have a usable name.</param>
internal sealed record CompiledModel(ModelReading Reading, IReadOnlyList<CompiledSpec> Specs)
{
    /// <summary>That of the reading, with the fields and routines that actions of several steps add.</summary>
    public ModelShape Shape { get; init; } = Reading.Shape;

    /// <summary>Null for an environment on its own, and for a model with errors. So is <see cref="Evaluation"/>.</summary>
    public StepProgram? Program { get; init; }

    public TableEvaluation? Evaluation { get; init; }

    /// <summary>The errors in the bodies of methods. The reading has those in declarations.</summary>
    public IReadOnlyList<ModelProblem> CodeProblems { get; init; } = [];

    /// <summary>The names of its <see cref="Neighbours"/>.</summary>
    public IReadOnlyList<string> LeftOut { get; init; } = [];

    public bool OrdersMemory { get; init; }

    public bool IsBroken => Reading.IsBroken || CodeProblems.Count > 0;

    /// <summary>What a model with errors says when it is used all the same.</summary>
    public string Error =>
        $"{Reading.Type.Name} has errors. {string.Join(" ", Reading.Problems.Concat(CodeProblems).Select(problem => problem.Message))}";

    public static CompiledModel Of(ModelReading reading, Compilation compilation, CancellationToken cancellation)
    {
        var specs = reading.Specs.Where(spec => spec.HasUsableName).Select(spec => Compile(spec, reading)).ToList();
        if (reading.IsBroken || reading.Role is not (TypeRole.Template or TypeRole.Composition))
            return new(reading, specs);

        var named = specs.SelectMany(spec => (spec.Formula?.Sentence).Readings())
            .Select(use => (use.Component, use.Proposition)).Distinct().ToList();
        var lowered = ModelLowering.Lower(reading, compilation, cancellation);
        if (lowered.Shape.ChoosesAgents && !reading.Shape.ChoosesAgents)
            return Of(reading with { Shape = reading.Shape with { ChoosesAgents = true } }, compilation, cancellation);
        var errors = lowered.Omissions.Where(omission => IsError(omission, reading, named));
        if (errors.Select(error => ProblemOf(error.Cause, reading, compilation, cancellation)).Distinct().ToList() is [_, ..] problems)
            return new(reading, specs) { CodeProblems = problems };
        var evaluation = new TableEvaluator(reading, lowered, Candidate.BudgetIn(compilation), cancellation).Evaluate(named);
        return new(reading, specs) { Shape = lowered.Shape, Program = lowered.Program, Evaluation = evaluation };
    }

    /// <summary>With what the notes of its verdicts say. Only generated code needs that.</summary>
    public CompiledModel WithCaveats(Compilation compilation, CancellationToken cancellation)
    {
        return Program is null ? this : this with
        {
            LeftOut = Neighbours.Of(Reading, compilation, cancellation).ConvertAll(type => type.Name),
            OrdersMemory = compilation.SyntaxTrees.Any(tree => FileSummary.Of(tree).MayOrderMemory) && Reading.Components.Any(Orders),
        };

        bool Orders(ComponentReading component)
        {
            var code = component.Routines.SelectMany(routine => new[] { routine.Method, routine.Guard }).OfType<ISymbol>();
            return new Footprint(component.Type, code, compilation, cancellation).OrdersMemory;
        }
    }

    static CompiledSpec Compile(SpecReading spec, ModelReading reading) =>
        new(spec, reading.IsBroken ? null : FormulaCompiler.Compile(spec.Formula, reading.Shape, spec.Fair, spec.Agents));

    // Real methods cannot stand in for the program where agents refer to each other, nor be put in the middle of an async method.
    // The real constructor can, since it runs only once.
    static bool IsError(Omission omission, ModelReading reading, List<(int, int)> named) => omission.Kind switch
    {
        EntryKind.Constructor => false,
        EntryKind.Routine => reading.Shape.RefersToAgents
            || omission.Cause.Kind == ModelProblemKind.BadAwait
            || reading.Components[omission.Component].Routines[omission.Index].HasSeveralSteps,
        EntryKind.Proposition => reading.Shape.RefersToAgents && named.Contains((omission.Component, omission.Index)),
        _ => throw new ArgumentOutOfRangeException(nameof(omission)),
    };

    static ModelProblem ProblemOf(DeclinedException cause, ModelReading reading, Compilation compilation, CancellationToken cancellation)
    {
        string subject = reading.Shape.HasKeyedFields ? "Models with collections"
            : reading.Shape.RefersToAgents ? "Agents that refer to each other"
            : "Actions of several steps";
        string advice = cause.Kind == ModelProblemKind.NotLowerable
            ? $". {subject} are verified from their source, so write this in the C# that the generator can follow"
            : "";
        var kind = HasCompilerError(cause.Location, compilation, cancellation) ? ModelProblemKind.Incomplete : cause.Kind;
        return new ModelProblem(kind, cause.Location, $"{cause.Message}{advice}.", reading.Type);
    }

    static bool HasCompilerError(Location location, Compilation compilation, CancellationToken cancellation) =>
        location.SourceTree is { } tree
        && tree.GetRoot(cancellation).FindNode(location.SourceSpan).FirstAncestorOrSelf<MemberDeclarationSyntax>() is { } member
        && compilation.GetSemanticModel(tree).GetDiagnostics(member.Span, cancellation)
            .Any(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error);
}

using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Evaluation;
using PiisDsl.Generator.Lowering;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator;

/// <param name="Formula">Null in a model with errors, whose shape may lack what the formula names.</param>
internal sealed record CompiledSpec(SpecReading Reading, FormulaResult? Formula);

/// <summary>Everything that is known of a model while compiling.</summary>
/// <param name="Specs">Those that have a usable name.</param>
internal sealed record CompiledModel(ModelReading Reading, IReadOnlyList<CompiledSpec> Specs)
{
    /// <summary>Null for an environment on its own, and for a model with errors. So is <see cref="Evaluation"/>.</summary>
    public StepProgram? Program { get; init; }

    public TableEvaluation? Evaluation { get; init; }

    /// <summary>The errors in the bodies of methods. The reading has those in declarations.</summary>
    public IReadOnlyList<ModelProblem> CodeProblems { get; init; } = [];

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
        if (FindProblems(reading, lowered, named) is [_, ..] problems)
            return new(reading, specs) { CodeProblems = problems };
        return new(reading, specs) { Program = lowered.Program, Evaluation = TableEvaluator.Evaluate(reading, lowered, named, cancellation) };
    }

    static CompiledSpec Compile(SpecReading spec, ModelReading reading) =>
        new(spec, reading.IsBroken ? null : FormulaCompiler.Compile(spec.Formula, reading.Shape, spec.Fair, spec.Agents));

    // Tables cannot stand in for the program where agents refer to each other. The real constructor can, since it runs only once.
    static List<ModelProblem> FindProblems(ModelReading reading, LoweredModel lowered, List<(int, int)> named) =>
    [
        .. lowered.Omissions.Where(omission => reading.Shape.RefersToAgents && omission.Kind switch
        {
            EntryKind.Constructor => false,
            EntryKind.Routine => true,
            EntryKind.Proposition => named.Contains((omission.Component, omission.Index)),
            _ => throw new ArgumentOutOfRangeException(nameof(lowered)),
        }).Select(omission => ProblemOf(omission.Cause, reading)).Distinct(),
    ];

    static ModelProblem ProblemOf(DeclinedException cause, ModelReading reading)
    {
        string advice = cause.Kind == ModelProblemKind.NotLowerable
            ? ". Agents that refer to each other are verified from the source, which cannot follow that; write it in plainer C#"
            : "";
        return new ModelProblem(cause.Kind, cause.Location, $"{cause.Message}{advice}.", reading.Type);
    }
}

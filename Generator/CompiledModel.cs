using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Evaluation;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Generator;

/// <param name="Formula">Null in a model with errors, whose shape may lack what the formula names.</param>
internal sealed record CompiledSpec(SpecReading Reading, FormulaResult? Formula);

/// <summary>Everything that is known of a model while compiling.</summary>
/// <param name="Specs">Those that have a usable name.</param>
/// <param name="Evaluation">Null for an environment on its own, and for a model with errors.</param>
internal sealed record CompiledModel(ModelReading Reading, IReadOnlyList<CompiledSpec> Specs, TableEvaluation? Evaluation)
{
    /// <summary>What a model with errors says when it is used all the same.</summary>
    public string Error => $"{Reading.Type.Name} has errors. {string.Join(" ", Reading.Problems.Select(problem => problem.Message))}";

    public static CompiledModel Of(ModelReading reading, Compilation compilation, CancellationToken cancellation)
    {
        var specs = reading.Specs.Where(spec => spec.HasUsableName)
            .Select(spec =>
                new CompiledSpec(spec, reading.IsBroken ? null : FormulaCompiler.Compile(spec.Formula, reading.Shape, spec.Fair)))
            .ToList();
        if (reading.IsBroken || reading.Role is not (TypeRole.Template or TypeRole.Composition))
            return new(reading, specs, null);

        var labelled = specs.SelectMany(spec => (spec.Formula?.Sentence).Readings())
            .Select(use => (use.Component, use.Proposition)).Distinct();
        return new(reading, specs, TableEvaluator.Evaluate(reading, labelled, compilation, cancellation));
    }
}

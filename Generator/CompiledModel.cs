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
            .Select(spec => new CompiledSpec(spec, reading.IsBroken ? null : FormulaCompiler.Compile(spec.Formula, reading.Shape, spec.Fair)))
            .ToList();
        bool hasTables = reading is { IsBroken: false, Role: TypeRole.Template or TypeRole.Composition };
        return new(reading, specs, hasTables ? TableEvaluator.Evaluate(reading, NamedPropositions(specs), compilation, cancellation) : null);
    }

    static HashSet<(int Component, int Proposition)> NamedPropositions(List<CompiledSpec> specs)
    {
        var named = new HashSet<(int, int)>();
        var seen = new HashSet<Formula>();
        var pending = new Stack<Formula>(specs.Select(spec => spec.Formula?.Sentence?.Body).OfType<Formula>());
        while (pending.Count > 0)
        {
            var formula = pending.Pop();
            if (formula is Literal { Atom: var atom })
                named.UnionWith(new[] { atom.Left, atom.Right ?? atom.Left }.Select(side => (side.Component, side.Proposition)));
            foreach (var part in Parts(formula).Where(seen.Add))
                pending.Push(part);
        }

        return named;
    }

    static IEnumerable<Formula> Parts(Formula formula) => formula switch
    {
        Junction junction => junction.Operands,
        Temporal temporal => [temporal.Left, temporal.Right],
        AllPaths all => [all.Body],
        Knows knows => [knows.Body],
        _ => [],
    };
}

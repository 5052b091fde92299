using Microsoft.CodeAnalysis.Text;
using PiisDsl.Generator;
using PiisDsl.Generator.Evaluation;

namespace PiisDsl.Analyzers;

/// <summary>Reports what shows only when a model's code is lowered and run. It is slow, so it is an analyzer of its own.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class TableAnalyzer : PiisAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [Catalogue.EndlessCall, Catalogue.TablesAtFirstUse, .. Catalogue.ModelRules];

    protected override void Register(AnalysisContext context) => context.RegisterSymbolAction(CheckType, SymbolKind.NamedType);

    static void CheckType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.Role() is not (TypeRole.Template or TypeRole.Composition))
            return;
        var reading = ModelReader.Read(type, context.Compilation, context.CancellationToken);
        var compiled = CompiledModel.Of(reading, context.Compilation, context.CancellationToken);
        foreach (var problem in OwnCodeProblems(compiled, context).Where(problem => problem.Kind != ModelProblemKind.Incomplete))
            context.ReportDiagnostic(Catalogue.For(problem.Kind).At(problem.Location, problem.Message, FixFor(problem)));
        if (compiled.Evaluation is not { } evaluation)
            return;

        foreach (var endless in evaluation.EndlessCalls)
        {
            string message = $"{endless.Call} never returns. Make it end, or keep it from that state with a guard.";
            context.ReportDiagnostic(Catalogue.EndlessCall.At(endless.Location, message));
        }

        if (evaluation.Fallback is { Kind: FallbackKind.InvalidStart } start)
        {
            string message = $"The initial state is invalid: {start.Reason}. Correct the constructor or the initializers.";
            context.ReportDiagnostic(Catalogue.For(ModelProblemKind.InitialValueOutOfRange).At(start.Location, message));
        }
        else if (evaluation.Fallback is { Kind: FallbackKind.NeedsRealMethods } fallback)
        {
            string message = $"The tables of '{type.Name}' are built at first use, by running its methods, because {fallback.Reason}. "
                + "The verdicts are the same.";
            context.ReportDiagnostic(Catalogue.TablesAtFirstUse.At(fallback.Location, message));
        }
    }

    static SourceFix? FixFor(ModelProblem problem) =>
        problem.Kind == ModelProblemKind.BadAwait
        && problem.Location.SourceTree?.GetRoot().FindNode(problem.Location.SourceSpan, getInnermostNodeForTie: true)
            is AwaitExpressionSyntax { Expression: InvocationExpressionSyntax { Expression: var method } call }
        && method.ToString().EndsWith("Task.Yield", StringComparison.Ordinal)
            ? new SourceFix("Use Step.Next()", new TextChange(call.Span, "Step.Next()"))
            : null;

    // A composition does not repeat what one of its templates reports on its own.
    static IEnumerable<ModelProblem> OwnCodeProblems(CompiledModel compiled, SymbolAnalysisContext context)
    {
        if (compiled.Reading.Role == TypeRole.Template || compiled.CodeProblems.Count == 0)
            return compiled.CodeProblems;
        var reported = compiled.Reading.Components
            .Select(part => ModelReader.Read(part.Type, context.Compilation, context.CancellationToken))
            .SelectMany(part => CompiledModel.Of(part, context.Compilation, context.CancellationToken).CodeProblems)
            .Select(problem => problem.Location).ToList();
        return compiled.CodeProblems.Where(problem => !reported.Contains(problem.Location));
    }
}

using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using PiisDsl.Generator;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Analyzers;

/// <summary>Reports what shows only when a model's tables are evaluated. It is slow, so it is an analyzer of its own.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class TableAnalyzer : PiisAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [Catalogue.BadStart, Catalogue.EndlessCall, Catalogue.TablesAtFirstUse];

    protected override void Register(AnalysisContext context) => context.RegisterSymbolAction(CheckType, SymbolKind.NamedType);

    static void CheckType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.Role() is not (TypeRole.Template or TypeRole.Composition))
            return;
        var reading = ModelReader.Read(type, context.Compilation, context.CancellationToken);
        if (CompiledModel.Of(reading, context.Compilation, context.CancellationToken).Evaluation is not { } evaluation)
            return;

        foreach (var endless in evaluation.EndlessCalls)
        {
            string message = $"{endless.Call} never returns. Make it end, or keep it from that state with a guard.";
            context.ReportDiagnostic(Catalogue.EndlessCall.At(endless.Location, message));
        }

        if (evaluation.Fallback is { IsInvalidStart: true } start)
        {
            string message = $"The initial state is invalid: {start.Reason}. Correct the constructor or the initializers.";
            context.ReportDiagnostic(Catalogue.BadStart.At(start.Location, message));
        }
        else if (evaluation.Fallback is { } fallback)
        {
            string message = $"The tables of '{type.Name}' are built at first use, by running its methods, because {fallback.Reason}. "
                + "The verdicts are the same.";
            context.ReportDiagnostic(Catalogue.TablesAtFirstUse.At(fallback.Location, message));
        }
    }
}

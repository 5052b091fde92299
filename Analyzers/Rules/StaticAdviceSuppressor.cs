using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Analyzers;

/// <summary>An action that touches only the environment draws the SDK's advice to make it static, which an action must not be.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class StaticAdviceSuppressor : DiagnosticSuppressor
{
    static readonly SuppressionDescriptor OnActions = new("PIIS901", "CA1822", "An action or handler cannot be static.");

    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions => [OnActions];

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var advice in context.ReportedDiagnostics)
        {
            if (advice.Location.SourceTree is not { } tree)
                continue;
            var declaration = tree.GetRoot(context.CancellationToken).FindNode(advice.Location.SourceSpan);
            if (context.GetSemanticModel(tree).GetDeclaredSymbol(declaration, context.CancellationToken)?.RoutineAttributes().Any() == true)
                context.ReportSuppression(Suppression.Create(OnActions, advice));
        }
    }
}

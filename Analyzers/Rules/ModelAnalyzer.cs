using PiisDsl.Analyzers.Effects;
using PiisDsl.Analyzers.Formulas;

namespace PiisDsl.Analyzers;

/// <summary>Reports what is wrong with a type: its structure, its formulas, and the effects of its code.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class ModelAnalyzer : PiisAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [.. Catalogue.ModelRules, .. Catalogue.FormulaRules, .. EffectRules.All, Catalogue.LeftOut];

    protected override void Register(AnalysisContext context)
    {
        context.RegisterSymbolAction(CheckType, SymbolKind.NamedType);
        context.RegisterCompilationStartAction(start =>
            start.RegisterSymbolAction(new LeftOutRule(start.Compilation).Check, SymbolKind.NamedType));
    }

    static void CheckType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        var model = ModelReader.Read(type, context.Compilation, context.CancellationToken);

        // An editor offers fixes only for what is reported inside the type under analysis, so a type answers for its own 'partial'.
        var notPartial = type.SelfAndNested().Where(inner => inner.Role() != TypeRole.None)
            .Select(inner => inner.IsSameAs(type) ? model : ModelReader.Read(inner, context.Compilation, context.CancellationToken))
            .Take(1)
            .SelectMany(inner => inner.OwnProblems)
            .Where(problem => problem.Kind == ModelProblemKind.NotPartial && type.Locations.Contains(problem.Location));
        foreach (var problem in notPartial.Concat(model.OwnProblems.Where(problem => problem.Kind != ModelProblemKind.NotPartial)))
            context.ReportDiagnostic(Catalogue.For(problem.Kind).At(problem.Location, problem.Message));
        if (model.Role == TypeRole.None)
            return;

        var effects = new EffectRules(type, context.Compilation, context.ReportDiagnostic, context.CancellationToken);
        if (model.Role != TypeRole.Composition)
            effects.CheckComponent(model.Components[0]);
        var specs = new SpecRules(model, effects, context.ReportDiagnostic);
        foreach (var spec in model.Specs)
            specs.CheckAttribute(spec);
    }
}

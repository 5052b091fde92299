using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Analyzers.Effects;
using PiisDsl.Analyzers.Formulas;

namespace PiisDsl.Analyzers;

/// <summary>Checks the uses of PiisDsl that a type does not declare: calls, attributes inside methods, and <c>[VerifySpecs]</c>.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class UsageAnalyzer : PiisAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [.. Catalogue.FormulaRules, .. Catalogue.ModelRules, .. EffectRules.All];

    protected override void Register(AnalysisContext context)
    {
        context.RegisterOperationAction(CheckSpecCall, OperationKind.Invocation);
        context.RegisterOperationAction(CheckInnerFunction, OperationKind.LocalFunction, OperationKind.AnonymousFunction);
        context.RegisterSyntaxNodeAction(CheckAssemblyAttributes, SyntaxKind.AttributeList);
    }

    // The private members of another assembly's template cannot be seen, so its formulas are left to run time.
    static void CheckSpecCall(OperationAnalysisContext context)
    {
        if (context.Operation is IInvocationOperation { TargetMethod: { Name: "Spec" } method } call
            && method.ContainingType.DottedName() == "PiisDsl.Model"
            && call.Instance is IMemberReferenceOperation { Member: { Name: GeneratedNames.Model, ContainingType: var type } }
            && type.Role() is TypeRole.Template or TypeRole.Composition
            && type.IsDeclaredIn(context.Compilation)
            && call.Arguments.FirstOrDefault(given => given.Parameter?.Ordinal == 0) is { Value.ConstantValue.Value: string text } first
            && first.Syntax.FirstAncestorOrSelf<ArgumentSyntax>() is { } written)
        {
            var model = ModelReader.Read(type.OriginalDefinition, context.Compilation, context.CancellationToken);
            var effects = new EffectRules(home: null, context.Compilation, context.ReportDiagnostic, context.CancellationToken);
            new SpecRules(model, effects, context.ReportDiagnostic).CheckCall(call, text, written);
        }
    }

    static void CheckInnerFunction(OperationAnalysisContext context)
    {
        var function = (context.Operation as ILocalFunctionOperation)?.Symbol ?? ((IAnonymousFunctionOperation)context.Operation).Symbol;
        foreach (var attribute in function.RoutineAttributes())
        {
            const string message = "This step would never be taken, as it stands inside another member; make it a method of the template";
            var location = attribute.Location() ?? function.Locations[0];
            context.ReportDiagnostic(Catalogue.For(ModelProblemKind.OutsideTemplate).At(location, message));
        }
    }

    static void CheckAssemblyAttributes(SyntaxNodeAnalysisContext context)
    {
        if (context.Node.Parent is not CompilationUnitSyntax)
            return;
        var problems = new List<ModelProblem>();
        StrayAttributes.ReadVerifySpecs(context.Compilation, problems, context.Node.SyntaxTree);
        foreach (var (kind, location, message, _) in problems)
        {
            if (context.Node.Span.Contains(location.SourceSpan))
                context.ReportDiagnostic(Catalogue.For(kind).At(location, message));
        }
    }
}

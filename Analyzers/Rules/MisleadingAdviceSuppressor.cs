using PiisDsl.Generator.Drivers;

namespace PiisDsl.Analyzers;

/// <summary>Silences the warnings of the SDK and the compiler whose advice would break a model.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class MisleadingAdviceSuppressor : DiagnosticSuppressor
{
    const string StateIsUsed = "The checker reads and writes all state.";

    // An action that touches only the environment draws the advice to make it static.
    static readonly SuppressionDescriptor MakeStatic = new("PIIS901", "CA1822", "The checker calls it on an instance.");

    // Generated code reaches a base class's private method by its name.
    static readonly SuppressionDescriptor RemoveUnused = new("PIIS905", "IDE0051", "The checker calls every action and handler.");

    // The model of a semaphore or of a token's source has the real type's Dispose.
    static readonly SuppressionDescriptor MakeDisposable = new("PIIS906", "CA1001", "The checker disposes no agent and no environment.");

    // A model with an error gets no code that uses its fields, and where warnings are errors, these would bury that error.
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
    [
        MakeStatic,
        RemoveUnused,
        MakeDisposable,
        new("PIIS902", "CS0169", StateIsUsed),
        new("PIIS903", "CS0414", StateIsUsed),
        new("PIIS904", "CS0649", StateIsUsed),
    ];

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var advice in context.ReportedDiagnostics)
        {
            if (advice.Location.SourceTree is not { } tree)
                continue;
            var declaration = tree.GetRoot(context.CancellationToken).FindNode(advice.Location.SourceSpan);
            var member = context.GetSemanticModel(tree).GetDeclaredSymbol(declaration, context.CancellationToken);
            var rule = SupportedSuppressions.Single(candidate => candidate.SuppressedDiagnosticId == advice.Id);
            bool isAboutRoutines = rule.Equals(MakeStatic) || rule.Equals(RemoveUnused);
            if (isAboutRoutines ? IsCalledByChecker(member) : rule.Equals(MakeDisposable) ? IsComponent(member) : IsState(member))
                context.ReportSuppression(Suppression.Create(rule, advice));
        }
    }

    static bool IsCalledByChecker(ISymbol? member) => member?.RoutineAttributes().Any() == true
        || (member is { DeclaredAccessibility: Accessibility.Public, ContainingType: { } owner } && DriverReader.IsDriver(owner));

    static bool IsComponent(ISymbol? type) => (type as ITypeSymbol)?.Role() is TypeRole.Template or TypeRole.Environment;

    static bool IsState(ISymbol? member) => member is IFieldSymbol { IsStatic: false } && IsComponent(member.ContainingType);
}

using PiisDsl.Generator.Drivers;

namespace PiisDsl.Analyzers;

/// <summary>Reports what keeps a driver from meaning what it seems to.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class DriverAnalyzer : PiisAnalyzer
{
    static readonly Dictionary<DriverProblemKind, DiagnosticDescriptor> Rules = new()
    {
        [DriverProblemKind.BadDriver] = Catalogue.BadDriver,
        [DriverProblemKind.Misfit] = Catalogue.DriverMisfit,
        [DriverProblemKind.NearMiss] = Catalogue.DriverNearMiss,
        [DriverProblemKind.Idle] = Catalogue.IdleDriver,
    };

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [.. Rules.Values];

    protected override void Register(AnalysisContext context) => context.RegisterSymbolAction(CheckType, SymbolKind.NamedType);

    static void CheckType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (!DriverReader.IsDriver(type))
            return;
        var driver = DriverReader.Read(type, context.Compilation, context.CancellationToken);
        foreach (var (kind, location, message) in driver.Problems.Where(problem => problem.Kind != DriverProblemKind.Incomplete))
        {
            var fix = kind == DriverProblemKind.Idle ? new DriverStubs(driver, context.Compilation, location).Fix() : null;
            context.ReportDiagnostic(Rules[kind].At(location, message, fix));
        }
    }
}

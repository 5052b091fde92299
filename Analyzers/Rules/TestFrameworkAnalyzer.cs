using PiisDsl.Generator.Drivers;
using PiisDsl.Generator.Emit;

namespace PiisDsl.Analyzers;

/// <summary>Reports specs and drivers in a test project that will not run them.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class TestFrameworkAnalyzer : PiisAnalyzer
{
    // What a test project references, whichever framework it uses.
    static readonly string[] TestPlatforms = ["Microsoft.Testing.Platform", "Microsoft.VisualStudio.TestPlatform.ObjectModel"];

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Catalogue.NoTests];

    protected override void Register(AnalysisContext context) => context.RegisterSymbolAction(CheckType, SymbolKind.NamedType);

    static void CheckType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.HasAttribute(Attributes.Spec) && UsesUnknownFramework(context.Compilation))
        {
            string message = $"The specs of '{type.Name}' get no tests, since PiisDsl does not know this project's test framework. "
                + $"Write a test that calls spec.Check() for each spec in {type.Name}.Model.Specs, or use xunit, NUnit, MSTest or TUnit";
            context.ReportDiagnostic(Catalogue.NoTests.At(type.Locations[0], message));
        }
        else if (DriverReader.IsDriver(type) && UsesUnknownFramework(context.Compilation))
        {
            string message = $"The driver '{type.Name}' gets no test, since PiisDsl does not know this project's test framework. "
                + $"Write a test that awaits Conformance.CheckAsync<{type.Name}>(), or use xunit, NUnit, MSTest or TUnit";
            context.ReportDiagnostic(Catalogue.NoTests.At(type.Locations[0], message));
        }
    }

    static bool UsesUnknownFramework(Compilation compilation) =>
        compilation.ReferencedAssemblyNames.Any(assembly => TestPlatforms.Contains(assembly.Name))
        && !TestFramework.ReferencedBy(compilation).Any();
}

using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PiisDsl.Generator;

/// <summary>
/// Refuses a model whose project is too old for the generated code. It is a generator, since that code then has errors which stop the
/// compiler before any analyzer runs.
/// </summary>
[Generator(LanguageNames.CSharp)]
internal sealed class LanguageVersionCheck : IIncrementalGenerator
{
    const LanguageVersion Least = LanguageVersion.CSharp8;

    [SuppressMessage("MicrosoftCodeAnalysisReleaseTracking", "RS2008", Justification = "docs/diagnostics.md lists the rules.")]
    public static readonly DiagnosticDescriptor TooOld = new(
        "PIIS042",
        "Language version is too old",
        "The code that is generated for '{0}' needs C# {1}, but this project uses {2}. Remove its LangVersion, or raise it.",
        "PiisDsl.Models",
        DiagnosticSeverity.Error,
        isEnabledByDefault: true);

    public void Initialize(IncrementalGeneratorInitializationContext context) =>
        context.RegisterSourceOutput(context.CompilationProvider, Check);

    static void Check(SourceProductionContext output, Compilation compilation)
    {
        var version = ((CSharpCompilation)compilation).LanguageVersion;
        if (version >= Least)
            return;
        foreach (var type in compilation.DeclaredTypes(output.CancellationToken).Where(type => type.Role() != TypeRole.None))
        {
            var diagnostic = Diagnostic.Create(TooOld, type.Locations[0], type.Name, Least.ToDisplayString(), version.ToDisplayString());
            output.ReportDiagnostic(diagnostic);
        }
    }
}

using System.Collections.Immutable;
using System.Globalization;
using System.Text.RegularExpressions;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;
using PiisDsl.Analyzers;
using PiisDsl.CodeFixes;
using PiisDsl.Generator;

namespace PiisDsl.Tests.Analyzers;

/// <summary>
/// Runs the generator, all analyzers and all fixes on a source, and expects exactly the diagnostics that it marks between « and ».
/// The testing library also checks that <c>#pragma</c> silences them.
/// </summary>
internal sealed partial class EditorSession : CSharpCodeFixTest<EmptyDiagnosticAnalyzer, EmptyCodeFixProvider, DefaultVerifier>
{
    const string Usings = "global using System; global using System.Collections.Generic; global using System.Linq; global using PiisDsl;";

    static readonly ImmutableArray<MetadataReference> References = [.. Net100.References.All, AssemblyOf(typeof(TemplateAttribute))];

    /// <param name="expected">For each mark in turn, an id, a space and some words of the message. The ids differ.</param>
    public EditorSession(string marked, params string[] expected)
    {
        int marks = 0;
        TestCode = Mark().Replace(marked, match => $"{{|#{marks++}:{match.Groups[1].Value}|}}");
        Assert.Equal(expected.Length, marks);
        var results = expected.Select(text => (Rule: Rules.Single(rule => rule.Id == text[..7]), Words: text[8..])).ToList();
        ExpectedDiagnostics.AddRange(results.Select((result, index) =>
            new DiagnosticResult(result.Rule.Id, result.Rule.DefaultSeverity).WithLocation(index)));
        DiagnosticVerifier = (actual, _, _) =>
            Assert.Contains(results.Single(result => result.Rule.Id == actual.Id).Words, actual.GetMessage(CultureInfo.InvariantCulture));

        // An empty set of reference assemblies is the one that downloads nothing.
        ReferenceAssemblies = new ReferenceAssemblies("net10.0");
        TestState.AdditionalReferences.AddRange(References);
        TestState.Sources.Add(Usings);
        TestBehaviors = TestBehaviors.SkipGeneratedSourcesCheck | TestBehaviors.SkipGeneratedCodeCheck;

        // How much the generator can evaluate is its own tests' business.
        if (!results.Exists(result => result.Rule == Catalogue.TablesAtFirstUse))
            DisabledDiagnostics.Add(Catalogue.TablesAtFirstUse.Id);
    }

    public static ImmutableArray<DiagnosticAnalyzer> Analyzers { get; } =
        [new ModelAnalyzer(), new UsageAnalyzer(), new TableAnalyzer(), new TestFrameworkAnalyzer(), new DriverAnalyzer()];

    public static IEnumerable<DiagnosticDescriptor> Rules => Analyzers.SelectMany(analyzer => analyzer.SupportedDiagnostics).Distinct();

    public static Task Check(string marked, params string[] expected) => new EditorSession(marked, expected).RunAsync();

    public static Task CheckFix(string marked, string expected, string title, string mended)
    {
        var session = new EditorSession(marked, expected) { FixedCode = mended };
        session.CodeActionVerifier = (action, _) => Assert.Equal(title, action.Title);
        session.FixedState.Sources.Add(Usings);
        return session.RunAsync();
    }

    /// <summary>All that the compiler and the analyzers say of a source that has no marks. An analyzer's crash is AD0001.</summary>
    public static Task<ImmutableArray<Diagnostic>> Diagnose(string source, params DiagnosticSuppressor[] suppressors)
    {
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary);
        var references = source.Contains("VerifySpecs")
            ? References.AddRange(AssemblyOf(typeof(FactAttribute)), AssemblyOf(typeof(Xunit.Abstractions.ITestOutputHelper)))
            : References;
        var trees = new[] { source, Usings }.Select(text => CSharpSyntaxTree.ParseText(text));
        var compilation = CSharpCompilation.Create("User", trees, references, options);
        CSharpGeneratorDriver.Create(new ModelGenerator())
            .RunGeneratorsAndUpdateCompilation(compilation, out var generated, out var crashes);
        Assert.Empty(crashes);
        return generated.WithAnalyzers([.. Analyzers, .. suppressors]).GetAllDiagnosticsAsync();
    }

    protected override IEnumerable<DiagnosticAnalyzer> GetDiagnosticAnalyzers() => Analyzers;

    protected override IEnumerable<CodeFixProvider> GetCodeFixProviders() => [new FixProvider()];

    protected override IEnumerable<Type> GetSourceGenerators() => [typeof(ModelGenerator)];

    protected override ParseOptions CreateParseOptions() => new CSharpParseOptions(LanguageVersion.CSharp14);

    static PortableExecutableReference AssemblyOf(Type type) => MetadataReference.CreateFromFile(type.Assembly.Location);

    [GeneratedRegex("«(.*?)»", RegexOptions.Singleline)]
    private static partial Regex Mark();
}

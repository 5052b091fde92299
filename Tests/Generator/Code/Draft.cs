using System.Collections.Immutable;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using PiisDsl.Analyzers;
using PiisDsl.CodeFixes;
using PiisDsl.Generator;
using PiisDsl.Tests.Generator.Evaluation;

namespace PiisDsl.Tests.Generator.Code;

/// <summary>A project in an editor whose user takes every fix that is offered.</summary>
/// <param name="Fixes">The titles of those that were taken.</param>
/// <param name="Left">The errors and warnings for which there is none.</param>
internal sealed record Draft(Project Project, List<string> Fixes, List<Diagnostic> Left)
{
    const int MostFixes = 20;

    static readonly CodeFixProvider[] Providers = [new FixProvider(), new OrdinaryCodeFixProvider()];
    static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers = [new ModelAnalyzer(), new TableAnalyzer()];

    public static async Task<Draft> MendAsync(params string[] sources)
    {
        using var workspace = new AdhocWorkspace();
        var options = new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
            .WithNullableContextOptions(NullableContextOptions.Enable);
        var project = workspace.AddProject("Draft", LanguageNames.CSharp)
            .WithCompilationOptions(options).WithMetadataReferences(Subject.Compile([]).References);
        foreach (var (index, source) in sources.Index())
            project = project.AddDocument($"Draft{index}.cs", source, filePath: $"Draft{index}.cs").Project;

        for (List<string> fixes = []; ;)
        {
            var problems = await ProblemsOfAsync(project);
            if (fixes.Count == MostFixes || await FirstFixAsync(project, problems) is not { } fix)
                return new Draft(project, fixes, problems);
            fixes.Add(fix.Title);
            project = (await fix.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution.Projects.Single();
        }
    }

    public async Task<string> TextAsync(int document) => (await Project.Documents.ElementAt(document).GetTextAsync()).ToString();

    public async Task<Assembly> LoadAsync() => Subject.Load((await Project.GetCompilationAsync())!);

    static async Task<List<Diagnostic>> ProblemsOfAsync(Project project)
    {
        CSharpGeneratorDriver.Create(new ModelGenerator())
            .RunGeneratorsAndUpdateCompilation((await project.GetCompilationAsync())!, out var generated, out _);
        var all = await generated.WithAnalyzers(Analyzers).GetAllDiagnosticsAsync();
        return [.. all.Where(problem => problem.Severity >= DiagnosticSeverity.Warning).OrderBy(problem => problem.Location.SourceSpan)];
    }

    static async Task<CodeAction?> FirstFixAsync(Project project, List<Diagnostic> problems)
    {
        List<CodeAction> offered = [];
        foreach (var problem in problems)
        {
            if (project.GetDocument(problem.Location.SourceTree) is not { } document)
                continue;
            foreach (var provider in Providers.Where(provider => provider.FixableDiagnosticIds.Contains(problem.Id)))
                await provider.RegisterCodeFixesAsync(new CodeFixContext(document, problem, (action, _) => offered.Add(action), default));
        }

        return offered.FirstOrDefault();
    }
}

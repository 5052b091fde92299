using System.Reflection;
using System.Runtime.Loader;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator;
using PiisDsl.Generator.Evaluation;
using PiisDsl.Generator.Lowering;
using PiisDsl.Generator.Pipeline;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>A model in source form, which can be lowered, and also compiled and run.</summary>
internal sealed class Subject(Compilation compilation, string typeName = "Agent")
{
    const string Usings =
        "using System; using System.Collections.Generic; using System.Diagnostics; using System.Linq; using System.Threading; " +
        "using PiisDsl;";

    static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Subjects",
        [],
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(TemplateAttribute).Assembly.Location)],
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));

    public Compilation Compilation => compilation;

    public ModelReading Reading => field ??= ModelReader.Read(Previewed.GetTypeByMetadataName(typeName)!, Previewed, default);

    /// <summary>With the members of topologies, as the generator sees it.</summary>
    public Compilation Previewed => TopologyPreview.Of(compilation, default);

    public static CSharpCompilation Compile(IEnumerable<string> sources, bool checksOverflow = false, CSharpParseOptions? options = null) =>
        Empty.WithOptions(Empty.Options.WithOverflowChecks(checksOverflow))
            .AddSyntaxTrees([.. sources.Select(source => CSharpSyntaxTree.ParseText($"{Usings}\n{source}", options))]);

    public static Subject Of(string source) => new(Compile([source]));

    /// <summary>A template with the given members, and a field <c>x</c> from 0 to 9.</summary>
    public static Subject WithMembers(string members, string otherTypes = "") =>
        Of($"[Template] partial class Agent {{ [Between(0, 9)] int x;\n{members}\n}}\n{otherTypes}");

    /// <summary>Compiles the sources with what the generator adds to them.</summary>
    public static Assembly Load(Compilation compilation)
    {
        var options = (CSharpParseOptions)compilation.SyntaxTrees.First().Options;
        CSharpGeneratorDriver.Create([new ModelGenerator().AsSourceGenerator()], parseOptions: options)
            .RunGeneratorsAndUpdateCompilation(compilation, out var output, out _);
        using var image = new MemoryStream();
        var errors = output.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).ToList();
        Assert.True(errors.Count == 0, string.Join("\n", errors.Select(error => $"{error}\n{TextAt(error.Location)}")));
        image.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(image);
    }

    public static Model ModelIn(Assembly assembly, string typeName) =>
        (Model)assembly.GetType(typeName, throwOnError: true)!.GetProperty("Model")!.GetValue(null)!;

    public static string TextAt(Location location) => location.SourceTree!.GetText().ToString(location.SourceSpan);

    public LoweredModel Lower() => ModelLowering.Lower(Reading, Previewed, default);

    /// <summary>Evaluates the model, with a label for every proposition.</summary>
    public TableEvaluation Evaluate()
    {
        var labelled = Reading.Components.SelectMany((part, index) => part.PropositionPaths.Select((_, number) => (index, number)));
        return new TableEvaluator(Reading, Lower(), Budget.ForOneOf(1), default).Evaluate(labelled);
    }

    /// <summary>Asserts that all of the model is lowered, and that the program does what the real methods do.</summary>
    public StepComparison AssertAgrees(Assembly? compiled = null, int agents = 1)
    {
        Assert.Empty(Reading.Problems.Select(problem => problem.Message));
        Assert.Empty(Lower().Omissions.Select(omission => omission.Cause.Message));
        var comparison = new StepComparison(ModelIn(compiled ?? Load(compilation), typeName), agents);
        string? difference = comparison.FindDifference();
        Assert.True(difference is null, difference);
        Assert.Empty(comparison.GivenUp);
        return comparison;
    }
}

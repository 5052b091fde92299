using System.Reflection;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator;

namespace PiisDsl.Tests.Conformance;

/// <summary>Runs the conformance cases the whole way: from C# source through the generator to the verdicts.</summary>
public class CompiledConformanceTests
{
    static readonly Lazy<Assembly> Cases = new(Compile);

    [Theory]
    [MemberData(nameof(ConformanceCase.Names), MemberType = typeof(ConformanceCase))]
    public void Generated_models_give_the_known_answers(string name)
    {
        var type = Cases.Value.GetType($"{name}System") ?? Cases.Value.GetType(name, throwOnError: true)!;
        var model = (Model)type.GetProperty("Model")!.GetValue(null)!;

        ConformanceTests.AssertKnownAnswers(ConformanceCase.Named(name), model, model.Specs);
    }

    static Assembly Compile()
    {
        var compilation = CSharpCompilation.Create(
            "ConformanceCases",
            ConformanceCase.All.Select(known => CSharpSyntaxTree.ParseText(CaseSource.Of(known))),
            [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(Model).Assembly.Location)],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        CSharpGeneratorDriver.Create(new ModelGenerator())
            .RunGeneratorsAndUpdateCompilation(compilation, out var generated, out var diagnostics);
        Assert.Empty(diagnostics);

        using var image = new MemoryStream();
        Assert.Empty(generated.Emit(image).Diagnostics.Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning).ToList());
        return Assembly.Load(image.ToArray());
    }
}

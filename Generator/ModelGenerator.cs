using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Pipeline;

namespace PiisDsl.Generator;

/// <summary>Generates the model, the specs and the tests of each template and composition. Its errors come from the analyzers.</summary>
[Generator(LanguageNames.CSharp)]
internal sealed class ModelGenerator : IIncrementalGenerator
{
    /// <summary>The tracking name of the step that binds and evaluates, which an unrelated edit must not run.</summary>
    public const string GenerateStep = "Generate";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var files = context.CompilationProvider
            .SelectMany(Candidate.FindAll)
            .Select(GeneratedFiles.Of).WithTrackingName(GenerateStep)
            .Collect()
            .SelectMany((files, _) => GeneratedFiles.WithUniqueNames(files));
        context.RegisterSourceOutput(files, (output, file) => output.AddSource($"{file.Name}.g.cs", file.Text));
    }
}

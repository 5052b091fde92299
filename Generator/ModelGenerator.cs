using PiisDsl.Generator.Pipeline;

namespace PiisDsl.Generator;

/// <summary>Generates the model, the specs and the tests of each template and composition. Its errors come from the analyzers.</summary>
[Generator(LanguageNames.CSharp)]
internal sealed class ModelGenerator : IIncrementalGenerator
{
    /// <summary>The tracking name of the step that makes a model due for generating, which an unrelated edit must not run.</summary>
    public const string GenerateStep = "Generate";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var files = context.CompilationProvider
            .SelectMany(Candidate.FindAll)
            .Select((candidate, _) => new PendingFiles(candidate)).WithTrackingName(GenerateStep)
            .Collect()
            .SelectMany((pending, cancellation) => GeneratedFiles.WithUniqueNames(PendingFiles.Complete(pending, cancellation)));
        context.RegisterSourceOutput(files, (output, file) => output.AddSource($"{file.Name}.g.cs", file.Text));
    }
}

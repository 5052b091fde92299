using System.Text.Json;
using System.Text.RegularExpressions;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator;

namespace PiisDsl.Benchmarks.Harness;

/// <summary>What is known of one of Cubicle's files.</summary>
/// <param name="Options">The fastest of those tried; null where they gave no answer in 20 s, or a spurious trace.</param>
/// <param name="StateCounts">Of the translation, for 1, 2, … agents.</param>
/// <param name="Remark">Why Cubicle's own answer is not the outcome of the translation.</param>
internal sealed record KnownAnswer(string? Outcome, string[]? Options, long[] StateCounts, string? Remark);

/// <summary>The model checker Cubicle and its benchmark files, from a clone in which it has been built.</summary>
internal static class Cubicle
{
    const string Variable = "PIISDSL_CUBICLE";

    static readonly string? Clone = Environment.GetEnvironmentVariable(Variable);

    public static SortedDictionary<string, KnownAnswer> KnownAnswers() => JsonSerializer.Deserialize<SortedDictionary<string, KnownAnswer>>(
        File.ReadAllText(Peers.PathOf("cubicle.json")), JsonSerializerOptions.Web)!;

    public static string TypeOf(string name) => $"C_{Regex.Replace(name, @"\W", "_")}.Node";

    /// <summary>Translates and compiles all files, and returns the assembly's path. Without a clone it says so, and returns null.</summary>
    public static string? Translate(Comparison comparison)
    {
        if (TranslateSources(comparison) is not { } sources)
            return null;
        var compilation = CSharpCompilation.Create(
            "Translations",
            sources.Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file))),
            [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(Model).Assembly.Location)],
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
        CSharpGeneratorDriver.Create(new ModelGenerator()).RunGeneratorsAndUpdateCompilation(compilation, out var generated, out _);

        string path = Path.Combine(comparison.Scratch.FullName, "Translations.dll");
        var result = generated.Emit(path);
        return result.Success ? path : throw new InvalidOperationException(string.Join('\n', result.Diagnostics));
    }

    /// <summary>The C# files of all translations, or null without a clone.</summary>
    public static string[]? TranslateSources(Comparison comparison)
    {
        if (Clone is null)
        {
            Comparison.Skipped("Cubicle's benchmarks", $"set {Variable} to a clone that has cubicle.opt");
            return null;
        }

        string folder = comparison.Scratch.CreateSubdirectory("cubicle").FullName;
        Processes.Run("python3", [Peers.PathOf("cubicle_to_csharp.py"), folder, .. KnownAnswers().Keys.Select(PathOf)]);
        return Directory.GetFiles(folder);
    }

    /// <summary>It ends with code 1 when it finds a trace.</summary>
    public static Measurement Measure(string name, string[] options) => Measurement.Median(() =>
    {
        var (output, seconds, peak) = Processes.RunWithAnyCode(Path.Combine(Clone!, "cubicle.opt"), [.. options, "-quiet", PathOf(name)]);
        string? answer = output is null ? null
            : output.Contains("UNSAFE", StringComparison.Ordinal) ? nameof(Outcome.Fails)
            : output.Contains("SAFE", StringComparison.Ordinal) ? nameof(Outcome.Holds)
            : "no answer";
        return new Measurement(answer, seconds, peak);
    });

    static string PathOf(string name) => Path.Combine(Clone!, "examples", $"{name}.cub");
}

using System.Diagnostics;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Benchmarks.Harness;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>
/// The generator on copies of the robot. Cold means that none of the generator's code has run. The compiler has already compiled other
/// code, because the SDK ships it precompiled while the package used here must be JIT-compiled.
/// </summary>
internal static class GeneratorSuite
{
    const int Templates = 50;
    const int Counters = 40;
    const int CounterStates = 9_900;
    const int Edits = 21;
    const string Cold = "cold";
    const string Large = "large";
    const string Edit = "edit";
    const string NoneRegenerated = "0 files regenerated";

    public static void Run(Comparison comparison)
    {
        var cold = Child.Measure(nameof(GeneratorSuite), Cold);
        comparison.Ours($"Generator, {Templates} templates, cold", cold, $"{Templates} files with tables");
        var large = Child.Measure(nameof(GeneratorSuite), Large);
        comparison.Ours($"Generator, {Counters} templates of {CounterStates:N0} states, cold", large, "0 files with tables");
        comparison.Ours("Generator, an unrelated edit", Child.Measure(nameof(GeneratorSuite), Edit), NoneRegenerated);
        if (Cubicle.TranslateSources(comparison)?.Single(file => file.EndsWith("C_flash.cs", StringComparison.Ordinal)) is not { } flash)
            return;

        var build = Measurement.Median(() => ColdBuild.Measure(comparison.Scratch, [.. Robots(Templates), File.ReadAllText(flash)]));
        comparison.Ours($"Generator and analyzers in a build, {Templates} templates and FLASH", build, ColdBuild.Succeeded);
        comparison.Ours("Generator, an unrelated edit beside FLASH", Child.Measure(nameof(GeneratorSuite), Edit, flash), NoneRegenerated);
    }

    public static Measurement RunInChild(string[] arguments)
    {
        WarmUpCompiler();
        var other = Unrelated(0);
        var models = arguments[0] == Large ? Enumerable.Range(0, Counters).Select(Counter) : Robots(Templates);
        var compilation = Compile([.. models, .. arguments.Skip(1).Select(File.ReadAllText)]).AddSyntaxTrees(other);

        long start = Stopwatch.GetTimestamp();
        var driver = CSharpGeneratorDriver.Create(CompilerExtensions.LoadGenerator()).RunGenerators(compilation);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        var files = driver.GetRunResult().GeneratedTrees;
        if (arguments[0] != Edit)
            return new Measurement($"{files.Count(HasTables)} files with tables", seconds);

        var times = new List<double>();
        for (int edit = 1; edit <= Edits; edit++)
        {
            compilation = compilation.ReplaceSyntaxTree(other, other = Unrelated(edit));
            start = Stopwatch.GetTimestamp();
            driver = driver.RunGenerators(compilation);
            times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        // The compiler hands out the very same text for a file that was not generated again.
        var texts = driver.GetRunResult().GeneratedTrees.Select(file => file.GetText());
        int regenerated = texts.Except(files.Select(file => file.GetText())).Count();
        return new Measurement($"{regenerated} files regenerated", times.Order().ElementAt(Edits / 2));
    }

    static bool HasTables(SyntaxTree file) => file.ToString().Contains(".Moves(", StringComparison.Ordinal);

    static void WarmUpCompiler()
    {
        var compilation = Compile(Robots(1));
        compilation.Emit(Stream.Null);
        var model = compilation.GetSemanticModel(compilation.SyntaxTrees[0]);
        foreach (var node in model.SyntaxTree.GetRoot().DescendantNodes())
            _ = model.GetOperation(node);
    }

    static SyntaxTree Unrelated(int version) =>
        CSharpSyntaxTree.ParseText($"class Unrelated {{ int Answer() => {version}; }}", path: "Unrelated.cs");

    static string Counter(int index) => $$"""
        using PiisDsl;
        [Template, Spec("InRange", "forall i: AG (i.n == 0 || i.n > 0)")]
        partial class Counter{{index}}
        {
            [Between(0, {{CounterStates - 1}})] int n;
            [Async] void Up() => n = (n + 1) % {{CounterStates}};
            [Async] void Reset() => n = 0;
        }
        """;

    static IEnumerable<string> Robots(int count)
    {
        string robot = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Robot.txt"));
        return Enumerable.Range(0, count).Select(index => robot.Replace("class Robot", $"class Robot{index}", StringComparison.Ordinal));
    }

    static CSharpCompilation Compile(IEnumerable<string> sources) => CSharpCompilation.Create(
        "Robots",
        sources.Select((source, index) => CSharpSyntaxTree.ParseText(source, path: $"Model{index}.cs")),
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(Model).Assembly.Location)],
        new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary));
}

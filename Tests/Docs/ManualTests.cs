using System.Text.RegularExpressions;
using PiisDsl.Tests.Generator;
using PiisDsl.Tests.Reports;

namespace PiisDsl.Tests.Docs;

/// <summary>Compiles and runs the manual's C#, and holds the output that it shows against the real one.</summary>
public sealed class ManualTests
{
    const string Usings = "global using System.Collections.Generic; global using System.Threading.Tasks;";

    [Fact]
    public void The_readme_shows_what_its_example_gives_with_and_without_the_bug()
    {
        var (code, output) = (Blocks("README.md", "csharp").Single(), Blocks("README.md", "text"));
        AssertGives(code, output[0], passes: true);
        AssertGives(code.Replace("gate.Owner = this;", "await Step.Next();\n        gate.Owner = this;"), output[1], passes: false);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void The_tutorial_shows_what_each_version_gives(int version, bool passes) =>
        AssertGives(Blocks("docs/tutorial.md", "csharp")[version], Blocks("docs/tutorial.md", "text")[version], passes);

    [Fact]
    public Task The_pages_show_what_their_drivers_give()
    {
        var (semaphore, reports) = (Blocks("docs/drivers.md", "csharp").Single(), Blocks("docs/drivers.md", "text"));
        string asyncLock = Blocks("docs/tutorial.md", "csharp")[2];
        return Task.WhenAll(
            AssertDriverGives(semaphore, reports[0]),
            AssertDriverGives(semaphore.Replace("semaphore.Release()", "semaphore.Release(2)"), reports[1]),
            AssertDriverGives(asyncLock, Blocks("docs/tutorial.md", "text")[2]),
            AssertDriverGives(asyncLock.Replace("> 1", "> 0"), "LockDriver agrees with Worker"));
    }

    [Theory]
    [InlineData("docs/modelling.md")]
    [InlineData("docs/collections.md")]
    [InlineData("docs/recipes.md")]
    public void The_examples_of_a_page_compile_and_their_specs_come_out_as_expected(string page) =>
        GeneratedCodeChecks.Works([Usings, .. Blocks(page, "csharp")]);

    [Theory]
    [InlineData("docs/methods.md")]
    [InlineData("docs/ordinary-code.md")]
    public void The_spec_of_an_example_with_async_methods_comes_out_as_expected(string page) =>
        Assert.Null(Assert.Single(new GeneratorRun([Usings, .. Blocks(page, "csharp")]).RunTests().Values));

    [Fact]
    public void The_page_on_integers_shows_what_its_example_gives() => AssertGives(
        $"{Usings}\n{Blocks("docs/integers.md", "csharp").Single()}", Blocks("docs/integers.md", "text").Single(), passes: true);

    [Fact]
    public void The_page_on_progress_shows_the_real_verdict() => Assert.Equal(
        ReportTests.WithoutTime(Blocks("docs/progress.md", "text")[0]),
        ReportTests.WithoutTime(Report(PiisDsl.Samples.LazyInitialiser.Specs.EveryCallEnds)));

    [Fact]
    public void The_calls_in_the_page_on_running_work()
    {
        string calls = Blocks("docs/running.md", "csharp").Single().Replace("Console.WriteLine", "_ = Convert.ToString") + "\n";
        string program = $$"""
            using System.Numerics;
            using PiisDsl.Samples;
            public static class Page { public static string Run() { {{calls}} return page; } }
            """;
        var run = new GeneratorRun(File.ReadAllText(Repository.PathOf("Samples/Robot.cs")), program);
        Assert.Contains("holds for every n", (string)run.Assembly.GetType("Page").GetMethod("Run").Invoke(null, null));
    }

    [Fact]
    public void Every_link_leads_to_a_file()
    {
        var targets =
            from page in Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"))
            from link in Regex.Matches(File.ReadAllText(page), @"\]\(([^)#:\s]+)(#[^)\s]*)?\)")
            select Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value);
        Assert.NotEmpty(targets);
        Assert.All(targets, target => Assert.True(Path.Exists(target), target));
    }

    static string[] Blocks(string page, string language) => [.. Regex
        .Matches(File.ReadAllText(Repository.PathOf(page)), $"```{language}\n(.*?)\n```", RegexOptions.Singleline)
        .Select(block => block.Groups[1].Value)];

    static string Report(Specification spec) => (spec.Expect == Outcome.Fails ? "As expected, " : "") + spec.Verify();

    static async Task AssertDriverGives(string code, string output)
    {
        var project = GeneratorRun.Compile(Usings, "global using System.Threading;");
        var run = new GeneratorRun(project.AddSyntaxTrees(GeneratorRun.Parse(code).WithFilePath("Worker.cs")));
        var driver = run.Assembly.GetTypes().Single(type => type.IsDefined(typeof(DriverAttribute), inherit: false));
        string report = $"{await CompilerServices.DriverDefinition.Of(driver).CheckAsync(options: null)}";
        Assert.True(Steady(report).StartsWith(Steady(output), StringComparison.Ordinal), $"The real output is:\n{report}");

        // A busy machine makes fewer random calls, and may shrink by another way.
        static string Steady(string text) => Regex.Replace(text, @"\(.* seed .*\)|took \d+ of .*", "");
    }

    static void AssertGives(string code, string output, bool passes)
    {
        var run = new GeneratorRun(GeneratorRun.Compile().AddSyntaxTrees(GeneratorRun.Parse(code).WithFilePath("Worker.cs")));
        string reports = string.Join('\n', run.ModelOf("Worker").Specs.Select(Report));
        Assert.True(ReportTests.WithoutTime(output) == ReportTests.WithoutTime(reports), $"The real output is:\n{reports}");
        Assert.Equal(passes, run.RunTests().Values.All(failure => failure is null));
    }
}

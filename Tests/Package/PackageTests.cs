using System.IO.Compression;
using System.Reflection.PortableExecutable;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using static PiisDsl.Tests.Package.UserFiles;

namespace PiisDsl.Tests.Package;

[Collection(UsesPackage.Name)]
public class PackageTests(PackedPackage package)
{
    const string TestSdk = "Microsoft.NET.Test.Sdk 18.0.1";
    const string XunitRunner = "xunit.runner.visualstudio 3.1.5";

    static readonly Dictionary<string, string[]> Frameworks = new()
    {
        ["MS"] = ["MSTest 4.0.2"],
        ["NU"] = [TestSdk, "NUnit 4.4.0", "NUnit3TestAdapter 5.2.0"],
        ["X2"] = [TestSdk, "xunit 2.9.3", XunitRunner],
        ["X3"] = [TestSdk, "xunit.v3 3.2.2", XunitRunner],
    };

    string PiisDsl => $"PiisDsl {package.Version}";

    [Fact]
    public void Packing_gives_one_package_with_everything_and_no_dependencies()
    {
        string name = $"PiisDsl.{package.Version}";
        Assert.Equal(
            [$"{name}.nupkg", $"{name}.snupkg"],
            Directory.GetFiles(package.Feed).Select(Path.GetFileName).Order(StringComparer.Ordinal));

        using var archive = ZipFile.OpenRead(Path.Combine(package.Feed, $"{name}.nupkg"));
        string[] expected =
        [
            "README.md",
            "analyzers/dotnet/PiisDsl.Analyzers.dll",
            "analyzers/dotnet/PiisDsl.CodeFixes.dll",
            "analyzers/dotnet/PiisDsl.Generator.dll",
            "analyzers/dotnet/PiisDsl.Language.dll",
            "buildTransitive/net10.0/GeneratorCheck.g.cs",
            "buildTransitive/net10.0/PiisDsl.targets",
            "lib/net10.0/PiisDsl.Language.dll",
            "lib/net10.0/PiisDsl.dll",
            "lib/net10.0/PiisDsl.xml",
        ];
        Assert.Superset(expected.ToHashSet(), archive.Entries.Select(entry => entry.FullName).ToHashSet());
        using var manifest = archive.GetEntry("PiisDsl.nuspec")!.Open();
        Assert.DoesNotContain(XDocument.Load(manifest).Descendants(), element => element.Name.LocalName == "dependency");
    }

    [Fact]
    public void The_assemblies_for_this_platform_are_precompiled_and_the_others_are_portable()
    {
        using var archive = ZipFile.OpenRead(Path.Combine(package.Feed, $"PiisDsl.{package.Version}.nupkg"));
        var precompiled = archive.Entries.Where(entry => entry.Name.EndsWith(".dll", StringComparison.Ordinal) && HasNativeCode(entry));

        string folder = $"runtimes/{RuntimeInformation.RuntimeIdentifier}/lib/net10.0";
        Assert.Equivalent(
            new[] { $"{folder}/PiisDsl.dll", $"{folder}/PiisDsl.Language.dll" }, precompiled.Select(entry => entry.FullName), strict: true);
    }

    [Fact]
    public async Task The_robots_specs_pass_until_it_halts_early()
    {
        var workspace = package.NewWorkspace();
        string robot = await File.ReadAllTextAsync(Repository.PathOf("Samples/Robot.cs"));
        workspace.Write("Robots.csproj", Project([PiisDsl, .. Frameworks["X2"]]));
        workspace.Write("Robot.cs", robot);

        var (run, tests) = await workspace.Test();
        Assert.True(run.Succeeded, run.Output);
        Assert.Contains("holds for every n >= 2 (cutoff 2, 253 states", Find(tests, "KnowsOthersInGoal").Text, StringComparison.Ordinal);

        workspace.Write("Robot.cs", robot.Replace("sensor >= 3", "sensor >= 2", StringComparison.Ordinal));
        (run, tests) = await workspace.Test("--no-restore");
        Assert.False(run.Succeeded, run.Output);
        Assert.False(Find(tests, "KnowsOthersInGoal").Passed);
        Assert.False(Find(tests, "NeverHaltsEarly").Passed);
        Assert.Contains("Halt", Find(tests, "NeverHaltsEarly").Text, StringComparison.Ordinal);
    }

    /// <summary>The test projects get the package only through the library, which is the harder way.</summary>
    [Fact]
    public async Task Every_framework_runs_specs_and_drivers_and_shows_progress()
    {
        var workspace = package.NewWorkspace();
        workspace.Write("Library/Library.csproj", Project([PiisDsl]));
        workspace.Write("Library/Lamp.cs", LibraryLamp);
        foreach (var (name, packages) in Frameworks)
        {
            workspace.Write($"{name}/{name}.csproj", Project(packages, "../Library/Library.csproj"));
            workspace.Write($"{name}/Models.cs", Models(name));
        }

        workspace.Write("All.slnx", Solution([.. Frameworks.Keys, "Library"]));

        var (run, tests) = await workspace.Test(
            "--filter", "FullyQualifiedName~Lamp.|FullyQualifiedName~Slow", "--logger", "console;verbosity=normal");
        string[] classes = [.. Frameworks.Keys.Select(_ => "Library.Lamp"), .. Frameworks.Keys.Select(name => $"{name}.Outer_Lamp")];
        var expected = classes.SelectMany(name => new[] { $"PiisSpecs.{name}.Dark False", $"PiisSpecs.{name}.Stays True" })
            .Concat(Frameworks.Keys.Select(name => $"PiisSpecs.{name}.Slow.In{name} True"))
            .Concat(Frameworks.Keys.Select(name => $"PiisSpecs.{name}.DeadLamp.Conforms False"));
        Assert.True(tests.Count > 0, run.Output);
        Assert.Equal(expected.Order(StringComparer.Ordinal), tests.Select(test => $"{test.Name} {test.Passed}"));
        Assert.All(tests, test => Assert.Contains(test.Passed ? "holds for every" : "Go", test.Text, StringComparison.Ordinal));
        Assert.All(Frameworks.Keys, name => Assert.Matches($@"In{name}: .* s\)", run.Output));

        // All but xunit v2 take attachments.
        Assert.Equal(3 * (Frameworks.Count - 1), tests.Count(test => test.Attachments.Any(IsPage)));
    }

    static bool HasNativeCode(ZipArchiveEntry assembly)
    {
        using var stream = assembly.Open();
        using var image = new MemoryStream();
        stream.CopyTo(image);
        image.Position = 0;
        return new PEHeaders(image).CorHeader!.ManagedNativeHeaderDirectory.Size > 0;
    }

    static bool IsPage(string path) => path.EndsWith(".html", StringComparison.Ordinal);

    static TestResult Find(List<TestResult> tests, string spec) =>
        Assert.Single(tests, test => test.Name.EndsWith($".Robot.{spec}", StringComparison.Ordinal));

    // Slow takes long enough to tabulate for a progress line to be due. Skipped is there for the filter to leave out.
    static string Models(string name) => $$"""
        using PiisDsl;
        [assembly: VerifySpecs(typeof(Library.Lamp))]
        namespace {{name}};

        static partial class Outer { {{Lamp("private")}} }

        [Driver(typeof(Library.Lamp), PatienceMilliseconds = 50)]
        class DeadLamp
        {
            public bool On(int lamp) => false;

            public Task Go(int lamp) => Task.CompletedTask;
        }

        [Template, Spec("Never", "false")]
        partial class Skipped;

        #pragma warning disable
        [Template, Spec("In{{name}}", "forall i: AG i.n >= 0")]
        partial class Slow
        {
            byte n;

            [Async]
            void Go(bool twice)
            {
                Thread.Sleep(3);
                n++;
            }
        }
        """;
}

using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using PiisDsl.Samples;
using PiisDsl.Tests.Analyzers;
using static PiisDsl.Tests.Package.UserFiles;

namespace PiisDsl.Tests.Package;

/// <summary>Projects in which a false spec could go unnoticed. Each test builds many at once, since a build is slow to start.</summary>
[Collection(UsesPackage.Name)]
public class BuildTests(PackedPackage package)
{
    const string Library = "../Library/Library.csproj";
    const string NoProgram = "<PropertyGroup><OutputType>Library</OutputType></PropertyGroup>";

    string PiisDsl => $"PiisDsl {package.Version}";

    [Fact]
    public async Task Frameworks_that_generate_their_discovery_run_the_specs_of_an_importing_library()
    {
        var frameworks = new Dictionary<string, string> { ["TU"] = "TUnit.Engine 1.87.0", ["XA"] = "xunit.v3.aot.mtp-v2 4.0.3" };
        var workspace = package.NewWorkspace();
        workspace.Write("Library/Library.csproj", Project([], more: $"<Import Project='{Repository.PathOf("PiisDsl.props")}' />"));
        workspace.Write("Library/Lamp.cs", LibraryLamp);
        foreach (var (name, framework) in frameworks)
        {
            workspace.Write($"{name}/{name}.csproj", Project([framework], Library));
            workspace.Write($"{name}/Specs.cs", "[assembly: PiisDsl.VerifySpecs(typeof(Library.Lamp))]");
        }

        // Projects that the solution does not list keep its configuration, and so need not be built again.
        workspace.Write("All.slnx", Solution([.. frameworks.Keys, "Library"]));
        var build = await workspace.Dotnet(["build", .. package.BuildOptions, "-p:ShouldUnsetParentConfigurationAndPlatform=false"]);
        Assert.True(build.Succeeded, build.Output);

        foreach (string name in frameworks.Keys)
        {
            var run = await workspace.Dotnet(Path.Combine(package.Artifacts, "bin", name, "release", $"{name}.dll"));
            Assert.False(run.Succeeded, run.Output);
            Assert.Contains("Lamp.Dark fails with 1 agent", run.Output);
            Assert.Matches(@"(?is)total: 2\b.*failed: 1\b", run.Output);
        }
    }

    [Fact]
    public async Task An_importing_library_needs_no_precompiler_and_packs_into_something_that_can_be_restored()
    {
        var workspace = package.NewWorkspace();
        workspace.Write("Lamps/Lamps.csproj", Project([], more: $"<Import Project='{Repository.PathOf("PiisDsl.props")}' />"));
        workspace.Write("Lamps/Lamp.cs", LibraryLamp);
        workspace.Write("User/User.csproj", Project([$"Lamps {package.Version}"]));

        var pack = await workspace.Dotnet(["pack", "Lamps", "--output", "feed", .. package.BuildOptions]);
        var restore = await workspace.Dotnet("restore", "User", "--source", Path.Combine(workspace.Folder, "feed"), "--packages", "cache");

        Assert.True(pack.Succeeded, pack.Output);
        Assert.True(restore.Succeeded, restore.Output);
        Assert.All(
            Directory.GetFiles(package.Artifacts, "project.assets.json", SearchOption.AllDirectories),
            assets => Assert.DoesNotContain("Crossgen", File.ReadAllText(assets), StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task A_project_whose_specs_would_be_ignored_says_so_and_a_correct_one_builds()
    {
        const string Verifies = "[assembly: PiisDsl.VerifySpecs(typeof(Library.Lamp))]";
        const string Yields =
            "[PiisDsl.Template] partial class T { bool on; [PiisDsl.Async] void Go() { System.Threading.Thread.Yield(); on = !on; } }";
        var workspace = package.NewWorkspace();
        var projects = new List<string>();
        Add("Library.csproj", Project([PiisDsl]), "Lamp.cs", LibraryLamp);
        Add("Basic.vbproj", Project([], Library, NoProgram), "Specs.vb", HelpPageTests.ExamplesOf("PIIS044")[0]);
        Add("Stripped.csproj", Project([], Library, NoProgram + WithGenerator("")), "Specs.cs", Verifies);
        Add("Damaged.csproj", Project([PiisDsl], more: Lenient + WithGenerator("PiisDsl.Generator.dll")), "PiisDsl.Generator.dll", "junk");
        Add("Foreign.csproj", Project([PiisDsl], more: Lenient + "<ItemGroup><Analyzer Include='A.dll' /></ItemGroup>"), "A.dll", "junk");
        Add("Yielding.csproj", Project([PiisDsl]), "T.cs", Yields);
        Add("Old.csproj", Project([PiisDsl], more: HelpPageTests.ExamplesOf("PIIS041")[0]), "T.cs", "");
        Add("Seven.csproj", Project([PiisDsl], more: Plain + HelpPageTests.ExamplesOf("PIIS042")[0]), "T.cs", Yields);
        workspace.Write("All.slnx", Solution([.. projects]));

        string output = (await workspace.Dotnet("build")).Output;
        Assert.Matches(@"Specs\.vb\(.* PIIS044: .*spec\.Check\(\)", output);
        Assert.Matches(@"Specs\.cs.* PIIS044: .*spec\.Check\(\).*Stripped", output);
        Assert.Matches("error CS0234: .*generator_failed_to_load.*Damaged", output);
        Assert.Matches("warning CS8034: .*Foreign", output);
        Assert.Matches("warning PIIS046: .*Yielding", output);
        Assert.Matches(@"error PIIS041: .* this build uses 4\.14.*Old", output);
        Assert.Matches("error PIIS042: .*Seven", output);
        Assert.DoesNotMatch("error .*(Library|Foreign|Yielding).csproj", output);

        void Add(string project, string projectText, string file, string text)
        {
            string folder = Path.GetFileNameWithoutExtension(project);
            projects.Add(project);
            workspace.Write($"{folder}/{project}", projectText);
            workspace.Write($"{folder}/{file}", text);
        }
    }

    [Fact]
    public void Code_coverage_leaves_out_the_assemblies_that_ship_and_the_generated_tests()
    {
        var tests = typeof(Robot).Assembly.GetType("PiisSpecs.PiisDsl.Samples.Robot", throwOnError: true);
        ICustomAttributeProvider[] excluded = [typeof(Model).Assembly, typeof(global::PiisDsl.Language.Spelling).Assembly, tests];
        Assert.All(excluded, code => Assert.Contains(
            typeof(ExcludeFromCodeCoverageAttribute).FullName,
            code.GetCustomAttributes(inherit: false).Select(attribute => attribute.GetType().FullName)));
    }

    static string Lenient => "<PropertyGroup><TreatWarningsAsErrors>false</TreatWarningsAsErrors></PropertyGroup>";

    static string Plain => "<PropertyGroup><ImplicitUsings /><Nullable /></PropertyGroup>";

    /// <summary>Puts a file, or nothing, in the place of the package's generator and analyzers.</summary>
    static string WithGenerator(string file) => $"""
        <Target Name="Replace" AfterTargets="ResolveReferences">
          <ItemGroup>
            <Analyzer Remove="@(Analyzer)" />
            {(file == "" ? "" : $"<Analyzer Include='{file}' />")}
          </ItemGroup>
        </Target>
        """;
}

using System.Text.RegularExpressions;

namespace PiisDsl.Tests.Package;

[Collection(UsesPackage.Name)]
public class TutorialTests(PackedPackage package)
{
    [Fact]
    public async Task The_commands_give_a_project_that_finds_the_bug_also_on_another_machine()
    {
        var workspace = package.NewWorkspace();

        // This hides the fixture's properties, so that the commands alone must lead to the package.
        workspace.Write("Directory.Build.props", "<Project><PropertyGroup><NuGetAudit>false</NuGetAudit></PropertyGroup></Project>");
        foreach (string command in FirstBlock("sh").Split('\n'))
            workspace = await Run(command, workspace);
        workspace.Write("Worker.cs", FirstBlock("csharp"));

        await package.RemoveFromCache();
        Directory.Delete(Path.Combine(workspace.Folder, "obj"), recursive: true);
        var (run, tests) = await workspace.Test();
        Assert.True(tests.Count > 0, run.Output);
        Assert.Contains("Worker.Exclusive fails with 2 agents", Assert.Single(tests, test => !test.Passed).Text, StringComparison.Ordinal);
    }

    static string FirstBlock(string language) => Regex
        .Match(File.ReadAllText(Repository.PathOf("docs/tutorial.md")), $"```{language}\n(.*?)\n```", RegexOptions.Singleline)
        .Groups[1].Value;

    /// <returns>The folder in which the next command runs.</returns>
    async Task<Workspace> Run(string command, Workspace workspace)
    {
        switch (command.Split(' '))
        {
            case ["cd", var folder]:
                return new Workspace(Path.Combine(workspace.Folder, folder));
            case ["dotnet", "pack", "piisdsl", "-o", var folder]:
                // The fixture has packed the checkout already.
                var feed = Directory.CreateDirectory(Path.Combine(workspace.Folder, folder));
                foreach (var file in new DirectoryInfo(package.Feed).GetFiles())
                    file.CopyTo(Path.Combine(feed.FullName, file.Name));
                return workspace;
            case ["dotnet", .. var arguments]:
                var result = await workspace.Dotnet(arguments);
                Assert.True(result.Succeeded, $"{command}\n{result.Output}");
                return workspace;
            default:
                throw new NotSupportedException($"The tutorial has a command that this test cannot run: {command}");
        }
    }
}

using System.Diagnostics;
using System.Xml.Linq;

namespace PiisDsl.Tests.Package;

/// <param name="Output">The output stream, then the error stream.</param>
public sealed record CommandResult(bool Succeeded, string Output);

/// <param name="Name">The full name of the class, and the method's.</param>
/// <param name="Text">What the test wrote, and the message with which it failed.</param>
public sealed record TestResult(string Name, bool Passed, string Text, IReadOnlyList<string> Attachments);

/// <summary>A folder in which a test writes files and runs dotnet, as a user would.</summary>
public sealed class Workspace(string folder)
{
    static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);
    static readonly XNamespace Trx = "http://microsoft.com/schemas/VisualStudio/TeamTest/2010";

    public string Folder { get; } = folder;

    public void Write(string relativePath, string text)
    {
        var file = new FileInfo(Path.Combine(Folder, relativePath));
        file.Directory!.Create();
        File.WriteAllText(file.FullName, text);
    }

    public async Task<CommandResult> Dotnet(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The build that started these tests must not steer this one, and this one must leave no process behind.
        foreach (string name in start.Environment.Keys.Where(name => name.Contains("MSBUILD", StringComparison.OrdinalIgnoreCase)).ToList())
            start.Environment.Remove(name);
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        start.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        start.Environment["DOTNET_NOLOGO"] = "1";
        start.Environment["TESTINGPLATFORM_TELEMETRY_OPTOUT"] = "1";

        using var process = Process.Start(start)!;
        try
        {
            string[] streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync())
                .WaitAsync(Patience);
            await process.WaitForExitAsync();
            return new CommandResult(process.ExitCode == 0, string.Concat(streams));
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    /// <summary>Runs <c>dotnet test</c>, and reads the result of each test, ordered by name.</summary>
    public async Task<(CommandResult Run, List<TestResult> Tests)> Test(params string[] arguments)
    {
        var results = Directory.CreateDirectory(Path.Combine(Folder, "TestResults", Guid.NewGuid().ToString("N")));
        var run = await Dotnet(["test", .. arguments, "--logger", "trx", "--results-directory", results.FullName]);
        var tests =
            from report in results.GetFiles("*.trx").Select(file => XDocument.Load(file.FullName))
            from result in report.Descendants(Trx + "UnitTestResult")
            from test in report.Descendants(Trx + "UnitTest")
            where (string?)test.Attribute("id") == (string?)result.Attribute("testId")
            let method = test.Element(Trx + "TestMethod")!
            let name = $"{method.Attribute("className")!.Value}.{method.Attribute("name")!.Value}"
            let attachments = result.Descendants(Trx + "ResultFile").Select(file => file.Attribute("path")!.Value)
            select new TestResult(name, (string?)result.Attribute("outcome") == "Passed", result.Value, [.. attachments]);
        return (run, [.. tests.OrderBy(test => test.Name, StringComparer.Ordinal)]);
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace PiisDsl.Benchmarks.Harness;

/// <summary>Builds a project with a new compiler process, and adds the times that it reports for our generator and analyzers.</summary>
internal static partial class ColdBuild
{
    public const string Succeeded = "built";

    static readonly string Project = $"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            <EnableNETAnalyzers>false</EnableNETAnalyzers>
            <UseSharedCompilation>false</UseSharedCompilation>
            <ReportAnalyzer>true</ReportAnalyzer>
          </PropertyGroup>
          <ItemGroup>
            <Reference Include="{Own("PiisDsl")};{Own("PiisDsl.Language")}" />
            <Analyzer Include="{CompilerExtensions.PathOf("*")}" />
          </ItemGroup>
        </Project>
        """;

    public static Measurement Measure(DirectoryInfo scratch, string[] sources)
    {
        string folder = scratch.CreateSubdirectory(Path.GetRandomFileName()).FullName;
        File.WriteAllText(Path.Combine(folder, "Models.csproj"), Project);
        foreach (var (index, source) in sources.Index())
            File.WriteAllText(Path.Combine(folder, $"Model{index}.cs"), source);

        var totals = Totals().Matches(Processes.Run("dotnet", ["build", folder, "-v:d", "-tl:off"]).Output ?? "");
        double seconds = totals.Sum(total => double.Parse(total.Groups[1].Value, CultureInfo.InvariantCulture));
        return new Measurement(totals.Count == 2 ? Succeeded : null, seconds);
    }

    static string Own(string assembly) => Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll");

    [GeneratedRegex(@"([\d.]+) +\S+ +PiisDsl\.(?:Analyzers|Generator), Version")]
    private static partial Regex Totals();
}

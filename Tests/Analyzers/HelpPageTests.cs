using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using PiisDsl.Analyzers;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Tests.Analyzers;

public partial class HelpPageTests
{
    static readonly string Index = File.ReadAllText(Repository.PathOf("docs/diagnostics.md"));

    static readonly List<(string Page, string Text)> Sections =
    [
        .. from path in Directory.GetFiles(Repository.PathOf("docs"), "diagnostics*.md")
           from text in File.ReadAllText(path).Split("\n### ").Skip(1)
           select (Path.GetFileName(path), text),
    ];

    static readonly List<DiagnosticDescriptor> Rules =
    [
        .. Enum.GetValues<FormulaProblemKind>().Select(Catalogue.For),
        .. Enum.GetValues<ModelProblemKind>().Except([ModelProblemKind.Incomplete]).Select(Catalogue.For),
        .. typeof(Catalogue).GetFields().Select(field => field.GetValue(null)).OfType<DiagnosticDescriptor>(),
    ];

    // Their examples are project files or Visual Basic, which ProjectDiagnosticTests and BuildTests try.
    static readonly DiagnosticDescriptor[] ProjectRules = [Catalogue.LanguageTooOld, Catalogue.NoTests, Catalogue.NoGenerator];

    public static TheoryData<string> Ids => [.. Rules.Except(ProjectRules).Select(rule => rule.Id)];

    [Fact]
    public void Every_rule_has_an_id_of_its_own_and_an_analyzer()
    {
        var ids = Rules.Select(rule => rule.Id).Append(Catalogue.CompilerTooOld);

        Assert.Distinct(ids);
        Assert.Equal(
            Rules.ToHashSet(), [Catalogue.LanguageTooOld, .. EditorSession.Rules, .. new VisualBasicAnalyzer().SupportedDiagnostics]);
    }

    [Fact]
    public void The_error_of_the_build_has_its_id_and_its_section()
    {
        Assert.Contains($"Code=\"{Catalogue.CompilerTooOld}\"", File.ReadAllText(Repository.PathOf("Runtime/build/PiisDsl.targets")));
        Assert.Contains("(error)", SectionOf(Catalogue.CompilerTooOld));
    }

    [Fact]
    public void The_rules_about_projects_have_their_sections() =>
        Assert.All(ProjectRules, rule => Assert.StartsWith(Heading(rule), SectionOf(rule.Id)));

    [Theory]
    [MemberData(nameof(Ids))]
    public async Task The_wrong_example_gives_the_diagnostic_and_the_fixed_one_gives_none(string id)
    {
        var rule = Rules.Single(candidate => candidate.Id == id);
        var examples = ExamplesOf(id);

        Assert.StartsWith(Heading(rule), SectionOf(id));
        Assert.Equal(2, examples.Count);
        Assert.Equal([id], (await Complaints(examples[0])).Where(other => other == id || other != "PIIS040").Distinct());
        Assert.Empty(await Complaints(examples[1]));
    }

    /// <summary>The code of a section's examples: the wrong one, then the fixed one.</summary>
    public static List<string> ExamplesOf(string id) => [.. Example().Matches(SectionOf(id)).Select(match => match.Groups[1].Value)];

    static string Heading(DiagnosticDescriptor rule) =>
        $"{rule.Id}\n\n**{rule.Title}** ({rule.DefaultSeverity.ToString().ToLowerInvariant()})";

    // Each id has one section on one of the pages, and the index links to it.
    static string SectionOf(string id)
    {
        var (page, text) = Assert.Single(Sections, section => section.Text.StartsWith(id, StringComparison.Ordinal));
        string target = page == "diagnostics.md" ? "" : page;
        Assert.Contains($"| [{id}]({target}#{id.ToLowerInvariant()}) |", Index);
        return text;
    }

    // The examples are too short to use every field, so the compiler's warnings do not count.
    static async Task<List<string>> Complaints(string example) => [.. (await EditorSession.Diagnose(example))
        .Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error || !diagnostic.Id.StartsWith("CS", StringComparison.Ordinal))
        .Select(diagnostic => diagnostic.Id)];

    [GeneratedRegex("```[a-z]+\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using PiisDsl.Analyzers;
using PiisDsl.Generator;
using PiisDsl.Tests.Generator;

namespace PiisDsl.Tests.Analyzers;

public class ProjectDiagnosticTests
{
    // Most kinds of member that the generator writes code for, in the syntax of C# 7.3.
    const string Models = """
        using PiisDsl;
        public enum Mode { Off, Dim, Full }
        [Environment] public partial class Mains { public bool Live; [Sync] void Cut() => Live = false; }
        public class Device { Mode? last; protected void Remember(Mode mode) => last = mode; }

        [Template, Spec("Dark", "forall i: AG !i.On", Expect = Outcome.Fails)]
        public partial class Lamp : Device
        {
            [Between(0, 3)] int level;
            public bool On { get; private set; }
            bool IsOff => !On;
            [Async(When = nameof(IsOff))] void Light(Mains mains, Mode mode) { On = mains.Live = true; Remember(mode); }
            [OnOthers(nameof(Light))] void Fade() => level = System.Math.Min(level + 1, 3);
            [Sync] bool Cut(Mains mains) => mains.Live;
        }

        [Template] public partial struct Fan { readonly bool quiet; public bool Turns; [Async] void Start() => Turns = !quiet; }

        [Composition(typeof(Lamp), typeof(Fan)), Spec("Turns", "forall Fan f: AG (f.Turns -> AG f.Turns)")]
        public partial class Room { }

        public struct Lease { public bool Granted; public Mode? Wish; }

        [Template(Topology = Topology.Ring)]
        public partial class Node
        {
            Node follows;
            Lease? lease;
            bool[] seen = new bool[2];
            [Capacity(2)] System.Collections.Generic.Queue<Mode> inbox = new System.Collections.Generic.Queue<Mode>();
            [Initial] void Start(bool first) => seen[0] = first;
            [Async] void Follow(Node peer, Others<Node> others, Lease offer) { follows = Next; lease = offer; }
        }
        """;

    [Theory]
    [InlineData(LanguageVersion.CSharp8)]
    [InlineData(LanguageVersion.CSharp11)]
    public void Generated_code_works_from_the_least_language_version_on(LanguageVersion version)
    {
        var run = new GeneratorRun(Compile(version));
        Assert.Empty(CheckVersion(run.Input));
        Assert.Equal([null, null], run.RunTests().Values);
    }

    [Fact]
    public void An_older_version_is_named()
    {
        var found = CheckVersion(Compile(LanguageVersion.CSharp7_3));
        Assert.NotEmpty(found);
        Assert.All(found, message => Assert.Matches("PIIS042: .* needs C# 8.0, but this project uses 7.3", message));
    }

    [Fact]
    public async Task Specs_in_a_test_project_of_an_unknown_framework_are_pointed_to_Check()
    {
        var platform = CSharpCompilation.Create("Microsoft.Testing.Platform").ToMetadataReference();
        var withXunit = Compile(LanguageVersion.Latest);
        var library = withXunit.RemoveReferences(withXunit.References.Where(reference => reference.Display.Contains("xunit.")));
        Assert.Empty(await Diagnose(library));
        Assert.Empty(await Diagnose(withXunit.AddReferences(platform)));

        var found = await Diagnose(library.AddReferences(platform));
        Assert.Equal(2, found.Count);
        Assert.All(found, message => Assert.Matches(@"PIIS043: The specs of '(Lamp|Room)' get no tests.*spec\.Check\(\)", message));
    }

    static CSharpCompilation Compile(LanguageVersion version) =>
        GeneratorRun.Compile().RemoveAllSyntaxTrees().AddSyntaxTrees(CSharpSyntaxTree.ParseText(Models, new CSharpParseOptions(version)));

    static List<string> CheckVersion(Compilation compilation)
    {
        var result = CSharpGeneratorDriver.Create(new LanguageVersionCheck()).RunGenerators(compilation).GetRunResult();
        return [.. result.Diagnostics.Select(found => found.ToString())];
    }

    static async Task<List<string>> Diagnose(Compilation compilation)
    {
        var diagnostics = await compilation.WithAnalyzers([new TestFrameworkAnalyzer()]).GetAnalyzerDiagnosticsAsync();
        return [.. diagnostics.Select(found => found.ToString())];
    }
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator;
using static PiisDsl.Tests.Generator.GeneratedCodeChecks;

namespace PiisDsl.Tests.Generator;

/// <summary>An unrelated edit binds nothing again, and a related one gives what a fresh run would.</summary>
public class CachingTests
{
    static readonly string[] Project =
    [
        $$"""
        namespace Home;
        {{Template}} partial class Lamp : Base
        {
            byte level;
            Mode mode;
            bool On => level > 0;
            [Async] void Go() => level = (byte)(Helper.Step().Twice() + Limits.Top + Math.Abs(-1) + Extra + Shared);
            [OnOthers("Press")] void Dim() { }
        }
        """,
        "static class Helper { public static int Step() => Deep.Value(); }",
        "static class Deep { public static int Value() => 1; }",
        "static class Limits { public const int Top = 3; }",
        "enum Mode { Idle, Busy }",
        "class Base { protected int Extra => 4; }",
        "static class Numbers { public static int Twice(this int n) => n * 2; }",
        "global using static Common; static class Common { public const int Shared = 5; }",
        "[Composition(typeof(Home.Lamp), typeof(Switch))] partial class Room;",
        "[Template] partial class Switch { [Async] void Press() { } }",
        "class Unrelated { object Use() => Home.Lamp.Model; int Step() => 7; }",
    ];

    [Theory]
    [InlineData("=> 7;", "=> 8;")]
    [InlineData("int Step() => 7;", "int Step() => 7; bool level; class Added;")]
    public void An_unrelated_edit_regenerates_nothing(string before, string after)
    {
        var first = new GeneratorRun(Project);
        var second = new GeneratorRun(Edit(first.Input, before, after).AddSyntaxTrees(GeneratorRun.Parse("class Another;")), first.Driver);

        Assert.Contains("level = 15", first.File("Home.Lamp.g.cs"), StringComparison.Ordinal);
        Assert.Equal(Enumerable.Repeat(IncrementalStepRunReason.Cached, 3), Generating(second));
        var outputs = second.Result.TrackedOutputSteps.SelectMany(steps => steps.Value);
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(outputs).Distinct());
    }

    [Fact]
    public void An_edit_of_one_template_leaves_another_alone()
    {
        var first = new GeneratorRun($"{Template} partial class A {Body}", $"{Template} partial class B {{ bool On; }}");
        var second = new GeneratorRun(Edit(first.Input, "bool On;", "bool On, other;"), first.Driver);
        Assert.Equal([IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified], Generating(second));
    }

    [Theory]
    [InlineData("Deep.Value();", "Deep.Value() + 1;")]
    [InlineData("Value() => 1", "Value() => 2")]
    [InlineData("Top = 3", "Top = 4")]
    [InlineData("Idle, Busy", "Idle, Busy, Done")]
    [InlineData("Extra => 4", "Extra => 5")]
    [InlineData("n * 2", "n * 3")]
    [InlineData("Shared = 5", "Shared = 6")]
    [InlineData("typeof(Home.Lamp), ", "")]
    [InlineData("class Unrelated", "namespace Home { partial class Lamp { bool added; } } class Unrelated")]
    [InlineData("class Unrelated", "namespace Home { static class Math { public static int Abs(int n) => 9; } } class Unrelated")]
    [InlineData("class Unrelated", "namespace Home { static class Nearer { public static int Twice(this int n) => 9; } } class Unrelated")]
    [InlineData("class Unrelated", """
        namespace Home { static class Nearer { extension(int n) { public int Twice() => 9; } } } class Unrelated
        """)]
    public void A_related_edit_in_another_file_regenerates(string before, string after)
    {
        var first = new GeneratorRun(Project);
        Regenerates(first, Edit(first.Input, before, after), "Home.Lamp.g.cs");
    }

    [Fact]
    public void A_class_is_a_reference_only_while_a_template_derives_from_it()
    {
        var first = new GeneratorRun(
            "[Template] partial class Lamp { Base? peer; }",
            "class Base;",
            "class Middle : Base;",
            "[Template] partial class Heir : Middle;");
        Regenerates(first, Edit(first.Input, "Heir : Middle", "Heir"), "Lamp.g.cs");
    }

    [Fact]
    public void A_change_of_options_regenerates()
    {
        var first = new GeneratorRun("[Template] partial class Lamp { byte n = 255; [Async] void Go() => n++; }");
        Regenerates(first, first.Input.WithOptions(first.Input.Options.WithOverflowChecks(true)), "Lamp.g.cs");
    }

    [Fact]
    public void A_change_of_references_regenerates()
    {
        var first = new GeneratorRun($"{Template} partial class Lamp {Body}");
        var xunit = first.Input.References
            .Where(reference => Path.GetFileName(reference.Display)!.StartsWith("xunit", StringComparison.Ordinal));
        var second = new GeneratorRun(first.Input.RemoveReferences(xunit), first.Driver);
        Assert.Equal(["Lamp.g.cs"], second.Result.GeneratedSources.Select(source => source.HintName));
    }

    static void Regenerates(GeneratorRun first, CSharpCompilation edited, string file)
    {
        string cached = new GeneratorRun(edited, first.Driver).File(file);
        Assert.NotEqual(first.File(file), cached);
        Assert.Equal(new GeneratorRun(edited).File(file), cached);
    }

    static CSharpCompilation Edit(CSharpCompilation project, string before, string after)
    {
        var tree = project.SyntaxTrees.Single(tree => tree.ToString().Contains(before, StringComparison.Ordinal));
        return project.ReplaceSyntaxTree(tree, GeneratorRun.Parse(tree.ToString().Replace(before, after, StringComparison.Ordinal)));
    }

    static IEnumerable<IncrementalStepRunReason> Generating(GeneratorRun run) =>
        Reasons(run.Result.TrackedSteps[ModelGenerator.GenerateStep]);

    static IEnumerable<IncrementalStepRunReason> Reasons(IEnumerable<IncrementalGeneratorRunStep> steps) =>
        steps.SelectMany(step => step.Outputs).Select(output => output.Reason);
}

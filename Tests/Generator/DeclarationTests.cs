using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using static PiisDsl.Tests.Generator.GeneratedCodeChecks;

namespace PiisDsl.Tests.Generator;

/// <summary>Wherever and however a template is declared, its generated code compiles without warnings and verifies it.</summary>
public class DeclarationTests
{
    const string Signed = """
        [Template, Spec("Låg", "forall i: AG i.Index >= -2"), Spec("Idle", "forall i: AG i.Mode == Idle", Expect = Outcome.Fails)]
        public partial class Item
        {
            public enum Kind { Idle = -5, Invalid = 1 }
            [Between(-2, 1)] int Index;
            Kind Mode = Kind.Idle;
            [Async] void Inch([Between(-1, 0)] int by) { Index += by; Mode = Kind.Invalid; if (Index == -2) Index = 0; }
        }
        """;

    [Theory]
    [InlineData($"{Template} public partial class Lamp {Body}", "Lamp")]
    [InlineData($"namespace A.B; {Template} partial class Lamp {Body}", "A.B.Lamp")]
    [InlineData($"namespace A {{ namespace B.C {{ {Template} partial class Lamp {Body} }} }}", "A.B.C.Lamp")]
    [InlineData($"{Template} partial struct Lamp {Body}", "Lamp")]
    [InlineData($"{Template} sealed partial record Lamp {Body}", "Lamp")]
    [InlineData($"{Template} partial record struct Lamp {Body}", "Lamp")]
    [InlineData($$"""
        static partial class A { public partial struct B { internal partial record C { {{Template}}
        public partial class Lamp {{Body}} } } }
        """, "A_B_C_Lamp")]
    [InlineData($$"""
        namespace N; partial interface I { partial record struct B { {{Template}}
        private partial class Lamp {{Body}} } }
        """, "N.I_B_Lamp")]
    [InlineData($"namespace @class.@event; {Template} partial class @int {Body}", "class.event.int")]
    [InlineData($"{Template} partial class @record {Body}", "record")]
    [InlineData($"namespace Ljus; {Template} partial class Glödlampa灯 {Body}", "Ljus.Glödlampa灯")]
    [InlineData($"namespace My.System {{ class PiisDsl; class Xunit; {Template} partial class Lamp {Body} }}", "My.System.Lamp")]
    [InlineData($"using Agent = PiisDsl.TemplateAttribute; [Agent] {Specs} partial class Lamp {Body}", "Lamp")]
    [InlineData($"global using AgentAttribute = PiisDsl.TemplateAttribute; [Agent] {Specs} partial class Lamp {Body}", "Lamp")]
    [InlineData($"[type: global::PiisDsl.TemplateAttribute()] {Specs} partial class Lamp {Body}", "Lamp")]
    [InlineData($"[Obsolete] {Template} partial class Lamp {Body}", "Lamp")]
    [InlineData($"[System.Diagnostics.CodeAnalysis.Experimental(\"NEW1\")] {Template} partial class Lamp {Body}", "Lamp")]
    public void A_template_works_wherever_it_is_declared(string source, string testClass) =>
        Assert.Equal([$"PiisSpecs.{testClass}.Dark", $"PiisSpecs.{testClass}.Stays"], Works(source).RunTests().Keys);

    [Fact]
    public void Types_may_share_a_name_or_differ_only_in_case() => Assert.Equal(
        6,
        Works(
            $"namespace A {{ {Template} partial class Lamp {Body} {Template} partial class LAMP {Body} }}",
            $"namespace B {{ {Template} partial class Lamp {Body} }}")
            .RunTests().Count);

    [Theory]
    [InlineData($"{Template} partial class A_B_Lamp {Body}")]
    [InlineData($"partial class A_B {{ {Template} partial class Lamp {Body} }}")]
    [InlineData($"namespace A_B_Lamp {{ {Template} partial class Lamp {Body} }}")]
    public void The_tests_of_a_nested_type_clash_with_no_others(string other) =>
        Assert.Equal(4, Works($"partial class A {{ {Template} partial class B_Lamp {Body} }}", other).RunTests().Count);

    [Fact]
    public void Parts_may_lie_in_several_files()
    {
        var run = Works(
            "[Template] partial class Lamp { bool armed; [Async] void Arm() => armed = true; }",
            $"{Specs} partial class Lamp {{ bool On; [Async(When = nameof(armed))] partial void Go(); }}",
            "partial class Lamp { partial void Go() => On = true; }");
        Assert.Equal(3, run.ModelOf("Lamp").CountStates(1));
    }

    [Fact]
    public void Members_and_specs_may_have_awkward_names()
    {
        var run = Works("""
            [Template]
            [Spec("class", "forall i: AG (i.System -> i.Größe == 1)"), Spec("Lamp", "forall i: AG true")]
            [Spec("Model", "forall i: AG true")]
            [Spec("PiisModel", "forall i: AG true"), Spec("PiisVerify", "forall i: AG true")]
            partial class Lamp
            {
                enum @enum { @null, @true }
                bool System, Instance, fields, @bool;
                @enum @default;
                [Between(0, 1)] int Größe;
                [Async(When = nameof(@if))]
                void @void(@enum @this) { @default = @this; System = Instance = fields = @bool = true; Größe = 1; }
                [Async] void Reset() { }
                bool @if() => !@bool;
            }
            """);
        Assert.Equal(3, run.ModelOf("Lamp").CountStates(1));
    }

    [Fact]
    public void Formulas_may_hold_what_is_special_in_XML_and_in_strings()
    {
        var run = new GeneratorRun($$""""
            [Template]
            [Spec("Less", """
                forall i:
                    AG (i.n < 2 && (i.n <= 1 <-> true))
                """)]
            [Spec("Odd", "\"quoted\" \\ </c> ]]> */ \u2028 \0 \ud800 &amp;")]
            partial class Lamp { [Between(0, 3)] int n; [Async] void Go() => n = 1; }
            """");
        var tests = run.RunTests();
        Assert.Null(tests["PiisSpecs.Lamp.Less"]);
        Assert.IsType<SpecException>(tests["PiisSpecs.Lamp.Odd"]);
        Assert.Equal("\"quoted\" \\ </c> ]]> */ \u2028 \0 \ud800 &amp;", run.ModelOf("Lamp").Specs[1].Formula);
    }

    [Fact]
    public void A_friend_assembly_may_have_templates_of_the_same_name_and_verify_internal_ones()
    {
        var library = new GeneratorRun(GeneratorRun.Compile($"""
            [assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Models")]
            {Template} partial class Lamp {Body}
            """).WithAssemblyName("Library"));
        var reference = MetadataReference.CreateFromImage(library.Emit());

        Works(new GeneratorRun(GeneratorRun.Compile($"namespace Own; {Template} partial class Lamp {Body}").AddReferences(reference)));
        var verifying = new GeneratorRun(
            GeneratorRun.Compile("[assembly: VerifySpecs(typeof(Lamp), typeof(Lamp))]").AddReferences(reference));
        Assert.Empty(verifying.Complaints);
        Assert.Contains("global::Lamp.Specs.Dark", verifying.File("Lamp.Tests.g.cs"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_type_of_the_users_may_be_called_Template() =>
        Assert.Empty(new GeneratorRun("namespace N; class TemplateAttribute : Attribute; [Template] partial class Lamp;")
            .Result.GeneratedSources);

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void The_culture_does_not_change_the_output(string culture)
    {
        string expected = new GeneratorRun(Signed).File("Item.g.cs");
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture) { NumberFormat = { NegativeSign = "\u2212" } };
        try
        {
            Assert.Equal(expected, Works(Signed).File("Item.g.cs"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    public void The_encoding_and_line_ends_do_not_change_the_output(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        using var file = new MemoryStream([.. encoding.GetPreamble(), .. encoding.GetBytes(Signed.ReplaceLineEndings(lineEnd))]);
        var input = GeneratorRun.Compile("");
        input = input.ReplaceSyntaxTree(input.SyntaxTrees[0], input.SyntaxTrees[0].WithChangedText(SourceText.From(file)));
        Assert.Equal(new GeneratorRun(Signed).File("Item.g.cs"), new GeneratorRun(input).File("Item.g.cs"));
    }

    [Fact]
    public void The_generated_code_needs_no_more_than_CSharp_9()
    {
        var tree = CSharpSyntaxTree.ParseText($"using PiisDsl; {Signed}", new CSharpParseOptions(LanguageVersion.CSharp9));
        Works(new GeneratorRun(GeneratorRun.Compile().RemoveAllSyntaxTrees().AddSyntaxTrees(tree)));
    }
}

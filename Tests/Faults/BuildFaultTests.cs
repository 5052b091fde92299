using PiisDsl.Generator.Reading;
using PiisDsl.Tests.Generator;
using PiisDsl.Tests.Generator.Evaluation;

namespace PiisDsl.Tests.Faults;

/// <summary>Sources that ask too much of the generator, or that have awkward values or names.</summary>
public sealed class BuildFaultTests
{
    [Theory]
    [InlineData("S10 all;", "public bool a, b;", nameof(ModelProblemKind.TooManyBits))]
    [InlineData("S10?[] all = new S10?[2];", "", nameof(ModelProblemKind.TooManyBits))]
    [InlineData("[Async] void Set(S10 all) { }", "public bool a, b;", nameof(ModelProblemKind.TooManyChoices))]
    public void Structs_that_multiply_are_refused_before_their_parts_are_listed(string member, string innermost, string kind)
    {
        var levels = Enumerable.Range(0, 10).Select(level => $"struct S{level + 1} {{ public S{level} a, b, c, d, e, f, g, h; }}");

        var problem = Assert.Single(Subject.WithMembers(member, $"struct S0 {{ {innermost} }} {string.Concat(levels)}").Reading.Problems);

        Assert.Equal((kind, "all"), (problem.Kind.ToString(), Subject.TextAt(problem.Location)));
        Assert.Contains("more than 53,248 members", problem.Message);
    }

    [Fact]
    public void The_models_of_a_project_share_one_budget_for_tables()
    {
        var counters = Enumerable.Range(0, 40).Select(index => GeneratorRun.Parse(
            $"[Template] partial class C{index} {{ [Between(0, 9899)] int n; [Async] void Go() => n = (n + 1) % 9900; }}")).ToList();
        var few = new GeneratorRun(GeneratorRun.Compile("[Template] partial class Lamp { bool on; }").AddSyntaxTrees(counters[0]));

        var many = new GeneratorRun(few.Input.AddSyntaxTrees(counters.Skip(1)), few.Driver);

        Assert.Contains("// 9900 local states", few.File("C0.g.cs"));
        Assert.Contains("C0 has more than 625 local states", many.File("C0.g.cs"));
        Assert.Contains(".Tables(", many.File("Lamp.g.cs"));
        Assert.Equal(Outcome.Holds, many.ModelOf("C0").Spec("forall i: AG i.n < 9900").Verify().Outcome);
    }

    [Fact]
    public void The_sign_bit_is_one_flag_like_any_other()
    {
        string[] enums = ["int { A = 1, Top = 1 << 31 }", "sbyte { A = 1, Top = -128 }", "short { A = 2, Top = -32768 }"];
        string[] actions =
        [
            "[Async] void Set(E? to) => e = to ?? 0;",
            "Agent? friend; [Async] void Flip(E by) => e ^= by;",
            "[Async] async System.Threading.Tasks.Task Set() { var to = await Step.Choose<E>(); await Step.Next(); e = to; }",
        ];
        var sources = enums
            .SelectMany(_ => actions, (flags, action) => $"[Flags] enum E : {flags} [Template] partial class Agent {{ E e; {action} }}")
            .Select((source, index) => $"namespace Case{index}; {source}").ToList();
        var assembly = Subject.Load(Subject.Compile(sources));

        Assert.All(Enumerable.Range(0, sources.Count), index =>
        {
            var model = Subject.ModelIn(assembly, $"Case{index}.Agent");
            Assert.Equal(4, model.TransitionSystem.Shape.Templates[0].Fields.First(field => field.Name == "e").Domain.Count);
            Assert.Contains("e = A | Top", model.Spec("forall i: AG i.e != A | Top").Verify().ToString());
            Assert.Equal(Outcome.Holds, model.Spec("forall i: AG (i.e < A -> i.e == 0 || i.e == Top || i.e == A | Top)").Verify().Outcome);
        });
    }

    [Theory]
    [InlineData("Aux", "Aux_")]
    [InlineData("com1", "com1_")]
    [InlineData("Auxiliary", "Auxiliary")]
    public void No_file_has_a_name_that_Windows_reserves(string template, string stem)
    {
        var run = new GeneratorRun($"[Template, Spec(\"Dark\", \"forall i: AG i.on\")] partial class {template} {{ bool on; }}");

        Assert.Equal([$"{stem}.g.cs", $"{stem}.Tests.g.cs"], run.Result.GeneratedSources.Select(source => source.HintName));
        Assert.Contains($"{Path.DirectorySeparatorChar}{stem}.Dark-", Assert.Single(run.RunTests()).Value?.Message);
    }

    [Theory]
    [InlineData("CancellationTokenSource", "TestContext.CancellationTokenSource.Token);")]
    [InlineData("CancellationToken", "TestContext.CancellationToken);")]
    public void An_MSTest_test_takes_its_token_in_the_way_of_that_version(string member, string expected)
    {
        var run = new GeneratorRun("[Template, Spec(\"Dark\", \"forall i: AG i.on\")] partial class Lamp { bool on; }", $$"""
            namespace Microsoft.VisualStudio.TestTools.UnitTesting;
            public class TestMethodAttribute;
            public class TestContext { public System.Threading.{{member}} {{member}} { get; } }
            """);

        Assert.Contains(expected, run.File("Lamp.Tests.g.cs"));
    }
}

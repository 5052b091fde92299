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
}

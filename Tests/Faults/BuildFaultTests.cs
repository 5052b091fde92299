using PiisDsl.Generator.Reading;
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
}

using PiisDsl.Language.Formulas;
using static PiisDsl.Tests.Language.FormulaFixture;

namespace PiisDsl.Tests.Language;

public class FormulaLimitTests
{
    [Theory]
    [InlineData("(", ")")]
    [InlineData("!", "")]
    [InlineData("AG ", "")]
    [InlineData("AG (", ")")]
    [InlineData("K(i, ", ")")]
    [InlineData("i.P -> ", "")]
    [InlineData("i.P <-> ", "")]
    [InlineData("(", " <-> i.P)")]
    [InlineData("i.P && (", ")")]
    public void Nesting_ends_at_256_levels(string before, string after)
    {
        FormulaResult Nested(int depth) => OnSmallStack($"forall i: {Repeat(before, depth)}i.P{Repeat(after, depth)}");

        Assert.NotNull(Nested(256).Sentence);
        Assert.Equal(FormulaProblemKind.TooLarge, Assert.Single(Nested(257).Problems).Kind);
        Assert.Equal(FormulaProblemKind.TooLarge, Assert.Single(Nested(9_900 / (before + after).Length).Problems).Kind);
    }

    [Theory]
    [InlineData("i.P U ")]
    [InlineData("i.P R i.P U ")]
    [InlineData("forall j: ")]
    public void A_long_chain_counts_as_nesting(string link) => Assert.Equal(
        FormulaProblemKind.TooLarge, Assert.Single(OnSmallStack($"forall i: A ({Repeat(link, 300)}i.P)").Problems).Kind);

    [Fact]
    public void A_chain_of_one_junction_is_flat() =>
        Assert.Equal(1_001, ((Conjunction)OnSmallStack($"forall i: {Repeat("i.P && ", 1_000)}i.Q").Sentence.Body).Operands.Count);

    [Fact]
    public void Length_ends_at_10000_characters()
    {
        Assert.NotNull(Compile("true".PadRight(10_000)).Sentence);
        var problem = Assert.Single(Compile("true".PadRight(10_001)).Problems);
        Assert.Equal((FormulaProblemKind.TooLarge, new TextRange(10_000, 1)), (problem.Kind, problem.Range));
    }

    static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    static FormulaResult OnSmallStack(string text)
    {
        var compilation = new Task<FormulaResult>(() => Compile(text));
        var thread = new Thread(compilation.RunSynchronously, maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        return compilation.Result;
    }
}

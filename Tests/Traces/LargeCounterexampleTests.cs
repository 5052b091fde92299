using PiisDsl.Traces;

namespace PiisDsl.Tests.Traces;

public sealed class LargeCounterexampleTests
{
    const string Agents = "forall a, b, c, d, e, f, g, h, i, j";

    static readonly string[] Lamps = [.. from agent in "abcdefghij" from lamp in "XYZ" select $"{agent}.{lamp}"];

    [Fact]
    public void Of_many_invariants_the_one_that_fails_first_is_shown()
    {
        var invariants = Lamps.Select(lamp => $"AG !{lamp}").Where(invariant => invariant == "AG !g.X" || !invariant.EndsWith('X'));
        var step = Assert.Single(Verify($"{Agents}: {string.Join(" && ", invariants)}", fair: false).Steps);
        Assert.Equal("Panel 7", step.Agent);
    }

    [Theory]
    [InlineData("AG (a.X -> {0})", "AF")]
    [InlineData("A ({0})", "G F")]
    public void Many_eventualities_get_a_counterexample(string frame, string operators)
    {
        string eventualities = string.Join(" && ", Lamps.Select(lamp => $"{operators} {lamp}"));
        Assert.NotNull(Verify($"{Agents}: {frame.Replace("{0}", eventualities)}", fair: true).LoopStart);
    }

    [Fact]
    public void A_long_run_does_not_get_hundreds_of_branches_as_long_as_itself()
    {
        var run = Lapper.Model.Spec("forall i: AF AG i.Metre < 9999", fair: true).Verify().Counterexample;
        Assert.Equal(10_000, run.Steps.Count);
        Assert.InRange(run.Branches.Count, 1, 10);
    }

    [Theory]
    [InlineData("forall i: AG (i.X -> AG i.Y)", true)]
    [InlineData("forall i: AF K(i, AG i.Y)", true)]
    [InlineData("forall i: A (AG !i.Z R !i.X)", false)]
    [InlineData("forall i: AG K(i, AF (i.X || AG i.Y))", false)]
    public void Copies_must_not_run_ahead_where_every_state_needs_a_future_of_its_own(string formula, bool canCopy) =>
        Assert.Equal(canCopy, AgentCopies.KeepViolationsOf(Panel.Model.Spec(formula).Sentence));

    static Counterexample Verify(string formula, bool fair)
    {
        var verdict = Panel.Model.Spec(formula, fair).Verify(new VerifyOptions { MemoryLimitMegabytes = 64 });
        Assert.Equal(Outcome.Fails, verdict.Outcome);
        return verdict.Counterexample;
    }
}

/// <summary>Three lamps that can be lit in any combination, X first.</summary>
[Template]
internal sealed partial class Panel
{
    public bool X { get; private set; }
    public bool Y { get; private set; }
    public bool Z { get; private set; }

    [Async]
    void FlipX() => X = !X;

    [Async(When = nameof(X))]
    void FlipY() => Y = !Y;

    [Async(When = nameof(X))]
    void FlipZ() => Z = !Z;
}

[Template]
internal sealed partial class Lapper
{
    [Between(0, 9999)] public int Metre { get; private set; }

    [Async]
    void Run() => Metre = (Metre + 1) % 10_000;
}

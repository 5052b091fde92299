using PiisDsl.Samples;

namespace PiisDsl.Tests.Exports;

public class IsplTests
{
    [Fact]
    public void Fields_become_variables_and_guards_become_short_conditions()
    {
        string ispl = Train.Specs.KnowsItIsAlone.ToIspl(agents: 2);

        Assert.Contains("Position : {Away, AtGate, InTunnel};", ispl);
        Assert.Contains("GateOpen : boolean;", ispl);
        Assert.Contains("Position = AtGate : {Enter};", ispl);
        Assert.Contains("Position = InTunnel if Action = Enter;", ispl);
        Assert.Contains("(AG ((!i_InTunnel) or K(Train1, (!j_InTunnel))));", ispl);
        Assert.DoesNotContain("bsvars", ispl);
    }

    [Fact]
    public void Only_a_fair_spec_has_fairness_constraints()
    {
        Assert.Contains("Fairness\n  fair_to_Robot1;\n  fair_to_Robot2;\n  fair_to_NextStep;\n", Robot.Specs.EventuallyHalts.ToIspl(2));
        Assert.DoesNotContain("Fairness", Robot.Specs.StaysInGoal.ToIspl(2));
    }

    [Theory]
    [InlineData("forall i: AG (i.Waiting -> F !i.Waiting)", false)]
    [InlineData("forall i: A (G F i.Waiting && (i.Waiting R i.Stage == Compile))", false)]
    [InlineData("forall i: A F G i.Waiting", true)]
    [InlineData("forall i: A (G i.Waiting || F !i.Waiting)", true)]
    public void A_formula_is_written_in_ctl_star_only_if_it_must_be(string formula, bool needsCtlStar) =>
        Assert.Equal(needsCtlStar, BarrierWorker.Model.Spec(formula, fair: true).ToIspl(1).Contains("CTL*"));

    [Fact]
    public void Twice_the_agents_take_less_than_three_times_the_text() =>
        Assert.InRange(Mesi.Specs.Coherent.ToIspl(200).Length, 0, 3 * Mesi.Specs.Coherent.ToIspl(100).Length);

    [Fact]
    public void A_composition_needs_the_number_of_each_template()
    {
        var spec = HandlerComposition.Specs.NoReadDuringWrite;

        Assert.Equal(
            ["Agent Environment", "Agent Reader1", "Agent Reader2", "Agent Writer1"],
            spec.ToIspl([2, 1]).Split('\n').Where(line => line.StartsWith("Agent", StringComparison.Ordinal)));
        Assert.Equal(spec.ToIspl([1, 1]), spec.ToIspl(agents: 2));
        Assert.Contains("ToIspl([", Assert.Throws<NotSupportedException>(() => spec.ToIspl(agents: 3)).Message);
        Assert.ThrowsAny<ArgumentException>(() => spec.ToIspl([2]));
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    [InlineData(10_001)]
    public void A_size_that_cannot_be_verified_cannot_be_exported(int agents) =>
        Assert.ThrowsAny<ArgumentException>(() => Mesi.Specs.Coherent.ToIspl(agents));

    [Fact]
    public void A_system_that_reaches_a_fault_is_not_exported()
    {
        var spec = CountsOnce.Model.Spec("AG (env.Count <= 2)");

        Assert.Contains("Agent CountsOnce2", spec.ToIspl(agents: 2));
        Assert.Contains("Tally.Count to 3", Assert.Throws<ModelException>(() => spec.ToIspl(agents: 3)).Message);
        Assert.Throws<ModelException>(() => CountsOnce.Model.Spec("forall i: AG (i.Share == 1)").ToIspl(agents: 1));
    }

    [Fact]
    public void An_export_too_large_to_read_is_refused()
    {
        // ISPL has no equivalence, so each one doubles the text.
        var spec = Robot.Model.Spec($"forall i: {string.Join(" <-> ", Enumerable.Repeat("i.Halted", 40))}");

        Assert.Contains("more than 20,000,000 characters", Assert.Throws<NotSupportedException>(() => spec.ToIspl(agents: 1)).Message);
    }
}

using PiisDsl.Samples;
using PiisDsl.Tests.Reference;
using PiisDsl.Tests.Reference.Objects;

namespace PiisDsl.Tests.Checking;

public class WholeLogicTests
{
    [Fact]
    public void A_verdict_for_one_size_says_so()
    {
        string report = Cryptographer.Specs.Anonymous.Verify().ToString();

        Assert.Contains("holds for n = 3 (", report);
        Assert.Contains("says nothing of other sizes", report);
    }

    [Fact]
    public void A_size_in_the_call_replaces_that_of_the_spec() =>
        Assert.Equal(2, Cryptographer.Specs.Anonymous.Verify(agents: 2).Counterexample?.Agents);

    [Fact]
    public void A_default_second_argument_still_means_fairness() => Assert.Null(Lantern.Model.Spec("true", default).Agents);

    [Fact]
    public void Only_a_fixed_size_that_fits_admits_the_whole_logic()
    {
        const string Formula = "forall i, j: AG EF (i.IsOn && j.IsOn)";

        Assert.Contains("agents:", Assert.Throws<SpecException>(() => Lantern.Model.Spec(Ask(Formula))).Message);
        Assert.Contains("next-time", Assert.Throws<SpecException>(() => Lantern.Model.Spec(Ask("EX true"), agents: 2)).Message);
        Assert.All([-1, 0, 1, 10_001], agents => Assert.Throws<ArgumentOutOfRangeException>(() => Lantern.Model.Spec(Formula, agents)));
    }

    [Theory]
    [InlineData("forall i: AG EF !i.IsOn", 1, "`EF !i.IsOn` is false: from here, no run leads to a state in which `i.IsOn` is false.")]
    [InlineData("AG !deadlock || false", 2, "`deadlock` is true: no action is enabled.")]
    [InlineData("AG forall i: i.IsFirst || !i.IsOn", 2, "`i.IsOn` (i is Lantern 2) is true.")]
    [InlineData("AG exists i: !i.IsOn", 2, "`exists i: !i.IsOn` is false.")]
    [InlineData("forall i, j: AG !K(i, j.IsOn)", 2, "Lantern 2 sees IsOn = true, which gives it away.")]
    [InlineData("forall i: !K(i, true)", 0, "there is no reachable state in which `true` is false.")]
    public void A_failure_says_what_cannot_happen_after_a_shortest_run(string formula, int steps, string finding)
    {
        var counterexample = Lantern.Model.Spec(formula, agents: 2).Verify().Counterexample!;

        Assert.Contains(finding, counterexample.ToString());
        Assert.Equal(steps, counterexample.Steps.Count);
    }

    // The first choice of places, with i in front, fails only a step later.
    [Fact]
    public void The_run_is_the_shortest_for_any_choice_of_places()
    {
        var counterexample = Lantern.Model.Spec("forall i, j: AG !j.IsOn || i.IsOn").Verify(agents: 3).Counterexample!;

        Assert.Single(counterexample.Steps);
    }

    // Each link of the chain cleans one more forehead.
    [Fact]
    public void Common_knowledge_fails_by_a_shortest_chain_of_worlds()
    {
        var observers = new List<string?>();
        for (var run = MuddyChild.Specs.TwoAreCommonKnowledge.Verify().Counterexample!; run.Branches is [var link]; run = link.Run)
            observers.Add(link.Observer);

        Assert.Equal(["MuddyChild 1", "MuddyChild 2", "MuddyChild 3"], observers);
    }

    [Theory]
    [InlineData("forall i, j: AG (j.IsOn && i < j -> K(j, i.IsOn))")]
    [InlineData("forall i, j: AG (j.IsOn -> K(j, i.IsOn))")]
    [InlineData("forall i: EF (i.IsOn && forall j: j > i -> !j.IsOn)")]
    [InlineData("forall i: EF (i.IsOn && forall j: !j.IsOn)")]
    [InlineData("exists i: forall j: j < i && AG (i.IsOn -> K(i, j.IsOn))")]
    [InlineData("AG (deadlock -> C(exists i: i.IsOn))")]
    [InlineData("A forall i, j: i.Next == j -> (!j.IsOn U i.IsOn)")]
    [InlineData("E exists i: G !i.IsOn")]
    public void With_a_topology_every_choice_of_places_counts(string formula) => Assert.All(
        [(2, false), (3, false), (4, true)],
        ((int Agents, bool Fair) size) =>
        {
            bool holds = new Labeller(new ObjectSystem(new ObjectModel(typeof(Lantern)), [size.Agents]), size.Fair).Satisfies(formula);
            Assert.Equal(holds ? Outcome.Holds : Outcome.Fails, Lantern.Model.Spec(formula, size.Agents, size.Fair).Verify().Outcome);
        });

    [Fact]
    public void Views_prove_an_inner_forall_that_need_be_violated_only_once() => Assert.Equal(
        Outcome.Holds,
        Lantern.Model.Spec("forall i: AG (i.IsOn -> forall j: j.Next == i -> j.IsOn)").Verify().Outcome);

    [Fact]
    public void Too_many_cases_on_one_path_are_a_limit() => Assert.Contains(
        "too many cases",
        Lantern.Model.Spec("E forall i, j: F (i.IsOn && j.IsOn)", agents: 100).Verify().ToString());

    [Fact]
    public void What_would_mean_something_else_in_ispl_is_refused()
    {
        Assert.Contains("refers to agents", Assert.Throws<NotSupportedException>(() => Cryptographer.Specs.Anonymous.ToIspl(3)).Message);
        Assert.Contains("strongly fair", Assert.Throws<NotSupportedException>(() => BitTransmission.Specs.GetsThrough.ToIspl(2)).Message);
        Assert.Contains("everyone = {BitSender1, BitReceiver1};", BitTransmission.Specs.NeverCommonKnowledge.ToIspl(2));
    }

    // Keeps a wrong formula from the analyzer.
    static string Ask(string formula) => formula;
}

/// <summary>Each lantern is lit from the one before it.</summary>
[Template(Topology = Topology.Line)]
public partial class Lantern
{
    public bool IsOn { get; private set; }

    [Async]
    bool Light() => !IsOn && Previous?.IsOn != false && (IsOn = true);
}

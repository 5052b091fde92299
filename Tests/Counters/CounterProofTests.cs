using PiisDsl.Counters;
using PiisDsl.Samples;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Counters;

public class CounterProofTests(ITestOutputHelper output)
{
    /// <param name="failures">For each spec that fails, the smallest size at which it does.</param>
    [Theory]
    [InlineData(typeof(Regular), new[] { 2, 1 })]
    [InlineData(typeof(Recalled), new[] { 1 })]
    [InlineData(typeof(Jostled), new[] { 2 })]
    [InlineData(typeof(Outnumbered), new[] { 5 })]
    [InlineData(typeof(Lamp), new[] { 1, 4 })]
    [InlineData(typeof(Dancer), new[] { 3, 3 })]
    [InlineData(typeof(Courtier), new[] { 2 })]
    [InlineData(typeof(Sleeper), new[] { 3 })]
    [InlineData(typeof(Juror), new[] { 2, 2 })]
    [InlineData(typeof(Drifter), new[] { 3 })]
    [InlineData(typeof(Turncoat), new[] { 3 })]
    [InlineData(typeof(RoundedQuorum), new[] { 4 })]
    [InlineData(typeof(Tailgater), new[] { 2 })]
    public void Counting_proves_no_trap(Type type, int[] failures)
    {
        var specs = ((Model)type.GetProperty("Model")!.GetValue(null)!).Specs;

        Assert.All(specs, spec => Assert.Null(Counting.FindProof(spec)));
        Assert.Equal(failures, specs.Select(spec => spec.Verify(Counting.Patient).Counterexample?.Agents ?? 0));
    }

    [Fact]
    public void Counting_proves_nothing_of_a_model_that_can_fault() =>
        Assert.Null(Counting.FindProof(Passenger.Model.Spec("AG env.Inside >= 0")));

    [Fact]
    public void The_coarsest_counts_know_that_a_lock_has_one_holder()
    {
        var spec = SpinLock.Spinner.Model.Spec("AG !(exists i, j: i.inside && j.inside)");
        Assert.Equal(new Precision(Threshold: 1, Period: 1), Counting.FindProof(spec));
    }

    [Fact]
    public void The_verdict_names_the_method()
    {
        Assert.Contains("(counter abstraction with threshold 1, ", Report(SpinLock.Spinner.Specs.FreeAgainAndAgain));
        Assert.Contains("(counter abstraction with threshold 0, ", Report(Election.Server.Specs.OneLeader));
        Assert.Contains("(view abstraction of size", Report(CircuitBreaker.Specs.OneTrial));
    }

    [Fact]
    public void An_action_that_needs_many_agents_is_not_noted_as_idle() => Assert.All(
        Sleeper.Model.Spec("AG ((exists i: i.isWoken) -> env.Taken && exists i: i.friend == null)").Verify().Notes,
        note => Assert.Contains("[Composition]", note));

    [Fact]
    public void An_inconclusive_verdict_shows_the_run_that_stood_in_the_way()
    {
        var verdict = Twin.Specs.Even.Verify();
        output.WriteLine(verdict.ToString());

        Assert.Contains("It may not be real", verdict.ToString());
        Assert.Contains("no more Twin { side = Right }", verdict.ToString());
        Assert.Contains("an unnamed Twin: Meet", verdict.ToHtml());
    }

    [Fact]
    public void An_inconclusive_verdict_shows_the_loop_that_stood_in_the_way()
    {
        string report = Report(Outnumbered.Specs.SomeoneWins, mostAgents: 3);

        Assert.Contains(" loop\n", report);
        Assert.Contains("Steps like these may go on forever, while Outnumbered.Win never runs.", report);
    }

    [Fact]
    public void A_higher_limit_is_advised_only_if_it_can_help()
    {
        Assert.Contains("Raise MaxAgents", Report(Outnumbered.Specs.SomeoneWins, mostAgents: 4));
        Assert.DoesNotContain("Raise", Report(Proofs.Guest.Model.Spec("forall i: AG (i.IsInside -> env.Guests > 0)"), mostAgents: 7));
        Assert.DoesNotContain("Raise", Report(Twin.Specs.Even));
    }

    [Fact]
    public void A_field_that_counts_agents_points_to_Others()
    {
        var counting = Assert.Throws<ModelException>(() => Passenger.Model.Spec("AG env.Inside >= 0").Verify());
        var looping = Assert.Throws<ModelException>(() => Loiterer.Model.Spec("AG env.Inside >= 0").Verify());

        Assert.Contains("Turnstile.Inside seems to count agents", counting.Message);
        Assert.Contains("an int without [Between]", counting.Message);
        Assert.DoesNotContain("Others", looping.Message);
    }

    string Report(Specification spec, int? mostAgents = null)
    {
        string report = spec.Verify(new VerifyOptions { MaxAgents = mostAgents, TimeLimit = Timeout.InfiniteTimeSpan }).ToString();
        output.WriteLine(report);
        return report;
    }
}

using PiisDsl.Tests.Collections.Models;

namespace PiisDsl.Tests.Collections;

/// <summary>What users are told about models with collections. The generated tests of those models check their verdicts.</summary>
public sealed class CollectionReportTests
{
    [Fact]
    public void A_trace_shows_what_was_added_and_removed()
    {
        var verdict = Waiter.Model.Spec("forall i: AG (env.Line.Contains(i) -> AG env.Owner != i)").Verify(agents: 2);

        verdict.Counterexample.Replay();
        Assert.Contains("Line = [], Seats[0] = null, Seats[1] = null, Inside = {}", verdict.ToString());
        foreach (string change in new[] { "Inside += {Waiter", "Line += [Waiter", "Line -= [Waiter", "Inside -= {Waiter" })
        {
            Assert.Contains(change, verdict.ToString());
            Assert.Contains(change.Split(' ', 2)[1], System.Net.WebUtility.HtmlDecode(verdict.ToHtml()));
        }
    }

    [Fact]
    public void A_trace_shows_a_dictionary_of_queues() => Assert.Contains(
        "inbox += {Peer 2: [Open]}", Peer.Model.Spec("forall i, j: AG !i.inbox.ContainsKey(j)").Verify().ToString());

    [Fact]
    public void A_missing_key_is_a_fault() =>
        Assert.Contains("throws KeyNotFoundException", Assert.Throws<ModelException>(() => Reader.Model.Spec("AG true").Verify()).Message);

    [Fact]
    public void A_proof_on_summaries_says_so() => Assert.Contains("which items it has", Hoarder.Specs.HasOnlyWhatWasPut.Verify().ToHtml());

    [Fact]
    public void What_fails_only_on_summaries_is_no_violation()
    {
        var verdict = Tripler.Model.Spec("forall i: AG (i.taken > 0 -> i.items.Count > 0)").Verify();

        Assert.Equal(Outcome.Holds, verdict.Outcome);
        Assert.DoesNotContain("which items it has", verdict.ToHtml());
    }

    [Fact]
    public void A_queue_of_waiters_is_free_of_deadlocks() => Assert.Equal(Outcome.Holds, Waiter.Model.DeadlockFree.Verify().Outcome);

    [Fact]
    public void A_set_of_values_keeps_the_cutoff() => Assert.Equal(1, Loner.Specs.OpensFirst.Verify().Cutoff);

    [Theory]
    [InlineData("env.Inside", "Did you mean 'Inside.Count'?")]
    [InlineData("env.Inside.Contains()", "needs a key, as in 'env.Inside.Contains(j)'")]
    [InlineData("env.Inside.Contains(i, j)", "needs a key for each part, in this order: an agent")]
    [InlineData("env.Inside.Contains(3)", "The key is an agent, and '3' is not")]
    [InlineData("env.Inside.Contains(k)", "'k' is a free variable")]
    [InlineData("env.Inside.Contains(env.Owner)", "A key is a variable or a constant")]
    [InlineData("env.Line[i] == i", "The key is a number, and 'i' is not")]
    [InlineData("env.Seats[2] == i", "an index that is a constant within its length")]
    [InlineData("env.Line[0", "Expected ',' or ']'")]
    public void A_bad_key_in_a_formula_is_an_error(string atom, string words) =>
        Assert.Contains(words, Assert.Throws<SpecException>(() => Waiter.Model.Spec($"forall i, j: AG {atom}").Verify()).Message);
}

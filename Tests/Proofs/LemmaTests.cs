using PiisDsl.Samples;

namespace PiisDsl.Tests.Proofs;

public sealed class LemmaTests
{
    const string CopiesAreFresh = "forall i: AG (i.HasCopy -> i.Author == env.Author)";

    static readonly VerifyOptions ByLemmas = new() { PrefersLemmas = true, TimeLimit = Timeout.InfiniteTimeSpan };

    [Fact]
    public void Lemmas_prove_a_cache_protocol() =>
        Assert.StartsWith("induction on views of size 2", German.Model.Specs[0].Verify(ByLemmas).Conclusion.Basis);

    [Fact]
    public void Wrong_guesses_are_withdrawn_until_the_lemmas_are_inductive()
    {
        var blind = new VerifyOptions { PrefersLemmas = true, GuessesBlindly = true, TimeLimit = Timeout.InfiniteTimeSpan };
        var exclusion = new Model(Editor.Model.Definition).Spec("forall i, j: AG !(i.Reads && j.HasDraft)");
        Assert.StartsWith("induction", exclusion.Verify(blind).Conclusion.Basis);
        Assert.Equal(
            Outcome.Fails, new Model(HandingEditor.Model.Definition).Spec("forall i: AG (i.Reads -> !env.IsStale)").Verify(blind).Outcome);
    }

    [Fact]
    public void A_bug_that_no_sample_shows_gets_no_proof_by_lemmas() =>
        Assert.Equal(6, TicketLock.Specs.Exclusive.Verify(ByLemmas).Counterexample?.Agents);

    [Fact]
    public void Lemmas_speak_of_the_agent_who_set_a_flag()
    {
        var verdict = new Model(Editor.Model.Definition).Spec("forall i: AG (i.Reads -> !env.IsStale)").Verify(ByLemmas);
        Assert.StartsWith("induction on views of size 2", verdict.Conclusion.Basis);
    }

    [Fact]
    public void References_that_must_agree_are_proved_case_by_case() =>
        Assert.StartsWith("induction on views of size 2", Copyist.Model.Spec(CopiesAreFresh).Verify(ByLemmas).Conclusion.Basis);

    [Fact]
    public void No_case_is_lost_where_the_references_can_differ() =>
        Assert.Equal(Outcome.Fails, CarelessCopyist.Model.Spec(CopiesAreFresh).Verify(ByLemmas).Outcome);
}

[Environment]
internal sealed partial class Manuscript
{
    public Copyist Author { get; set; }
}

/// <summary>A copy goes from one agent to another, and names a third. No view of two has them all.</summary>
[Template]
internal partial class Copyist
{
    public bool HasCopy { get; protected set; }

    public Copyist Author { get; protected set; }

    [Async]
    void Rewrite(Manuscript manuscript, Others<Copyist> others)
    {
        others.ForEach(other => other.HasCopy = false);
        HasCopy = true;
        Author = manuscript.Author = this;
    }

    [Async]
    bool Copy(Copyist source)
    {
        if (!source.HasCopy)
            return false;
        HasCopy = true;
        Author = source.Author;
        return true;
    }
}

[Template]
internal sealed partial class CarelessCopyist : Copyist
{
    [Async]
    bool Swap(CarelessCopyist first, CarelessCopyist second)
    {
        if (!HasCopy || !first.HasCopy || Author == this || Author == first || Author == second)
            return false;
        Author = second.Author;
        return true;
    }
}

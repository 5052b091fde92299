using PiisDsl.Samples;

namespace PiisDsl.Tests.Proofs;

public sealed class InvariantProofTests
{
    [Fact]
    public void Views_remember_who_set_a_flag()
    {
        var verdict = Editor.Model.Spec("forall i: AG (i.Reads -> !env.IsStale)").Verify();
        Assert.StartsWith("view abstraction of size 2", verdict.Conclusion.Basis);
    }

    [Fact]
    public void The_agent_who_set_a_flag_need_not_hold_it_still() =>
        Assert.Equal(3, HandingEditor.Model.Spec("forall i: AG (i.Reads -> !env.IsStale)").Verify().Counterexample?.Agents);

    [Fact]
    public void A_kept_reachable_set_gives_the_verdicts_and_notes_that_a_search_does()
    {
        string[] formulas =
            ["AG env.Next <= 4", "forall i: A (G F i.Inside -> G F env.Next == 0)", "forall i, j: AG K(i, !i.Inside || !j.Inside)"];
        var shared = new Model(TicketLock.Model.Definition);
        Assert.Equal(567_765, shared.CountStates(6));
        foreach (string formula in formulas)
        {
            var alone = new Model(TicketLock.Model.Definition).Spec(formula).Verify(6);
            var recalled = shared.Spec(formula).Verify(6);
            Assert.Equal(alone.Conclusion, recalled.Conclusion);
            Assert.Equal(alone.Notes, recalled.Notes);
        }
    }

    [Fact]
    public void A_search_stops_at_the_first_violation_and_still_shows_a_shortest_run()
    {
        var model = new Model(TicketLock.Model.Definition);
        var stopped = model.Specs[0].Verify(6);
        var whole = model.Spec("forall i, j: AG (AG !(i.Inside && j.Inside))").Verify(6);

        Assert.StartsWith("at least ", stopped.Conclusion.Basis);
        Assert.Equal(whole.Counterexample.Steps.Count, stopped.Counterexample.Steps.Count);
    }

    [Fact]
    public void Proofs_that_keep_failing_give_way_to_the_search_for_a_violation() =>
        Assert.Equal(6, TicketLock.Specs.Exclusive.Verify().Counterexample?.Agents);

    [Fact]
    public void A_fault_beats_a_failure_of_the_same_size_whatever_the_order_of_the_templates() => Assert.All(
        [PokersFirst.Model, PoppersFirst.Model],
        model => Assert.Throws<ModelException>(() => model.Spec("AG env.Pokes <= 1").Verify()));

    [Fact]
    public void Collecting_eagerly_changes_no_verdict_on_references()
    {
        foreach (var spec in new[] { Editor.Model.Spec("forall i: AG (i.Reads -> !env.IsStale)"), TokenRing.Model.Specs[0] })
        {
            foreach (bool prefersLemmas in new[] { false, true })
                Assert.Equal(Verify(spec, prefersLemmas, eager: false), Verify(spec, prefersLemmas, eager: true));
        }

        static string? Verify(Specification spec, bool prefersLemmas, bool eager) =>
            new Model(spec.Model.Definition).Spec(spec.Formula, spec.Fair)
                .Verify(new VerifyOptions { PrefersLemmas = prefersLemmas, CollectsEagerly = eager, MaxAgents = 3 }).Conclusion.Basis;
    }
}

[Environment]
internal sealed partial class Document
{
    public bool IsStale { get; set; }
}

/// <summary>The document is stale only while somebody has a draft, which no view of fewer than all agents can tell.</summary>
[Template]
internal partial class Editor
{
    public bool HasDraft { get; protected set; }

    public bool Reads { get; private set; }

    [Async]
    bool Edit(Document document, Others<Editor> others) =>
        !Reads && !HasDraft && others.All(other => !other.Reads && !other.HasDraft) && (HasDraft = document.IsStale = true);

    [Async(When = nameof(HasDraft))]
    void Save(Document document) => HasDraft = document.IsStale = false;

    [Async]
    bool Read(Others<Editor> others) => !HasDraft && others.All(other => !other.HasDraft) && (Reads = true);

    [Async]
    void Close() => Reads = false;
}

/// <summary>A draft that is sent to two others at once gets lost.</summary>
[Template]
internal sealed partial class HandingEditor : Editor
{
    [Async(When = nameof(HasDraft))]
    void Send(Editor first, Editor second) => HasDraft = first.HasDraft && second.HasDraft;
}

[Environment]
internal sealed partial class Balloon
{
    [Between(0, 2)] public int Pokes { get; set; }

    [Between(0, 1)] public int Pops { get; set; }
}

[Template]
internal sealed partial class Poker
{
    bool hasPoked;

    [Async]
    bool Poke(Balloon balloon) => !hasPoked && (hasPoked = ++balloon.Pokes > 0);
}

[Template]
internal sealed partial class Popper
{
    bool hasPopped;

    [Async]
    bool Pop(Balloon balloon) => !hasPopped && (hasPopped = ++balloon.Pops > 0);
}

[Composition(typeof(Poker), typeof(Popper))]
internal sealed partial class PokersFirst;

[Composition(typeof(Popper), typeof(Poker))]
internal sealed partial class PoppersFirst;

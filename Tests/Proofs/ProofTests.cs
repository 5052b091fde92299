using PiisDsl.Language.Formulas;
using PiisDsl.Proofs;
using PiisDsl.Samples;
using PiisDsl.Tests.Conformance;

namespace PiisDsl.Tests.Proofs;

public sealed class ProofTests
{
    [Theory]
    [InlineData("forall i: AG (i.Halted -> K(i, i.InGoal))", 1)]
    [InlineData("forall i: AF i.Halted", 2)]
    [InlineData("forall i: A (G F i.InGoal -> G F i.Halted)", 2)]
    [InlineData("forall i: AF i.Halted && AF i.InGoal", 2)]
    [InlineData("forall i, j: AF i.Halted || K(i, AF j.Halted)", 4)]
    [InlineData("forall i: A (AF i.Halted U i.InGoal)", 3)]
    [InlineData("forall i: AF AF i.Halted", null)]
    [InlineData("forall i: A (AF i.Halted R i.InGoal)", null)]
    public void The_fair_cutoff_adds_a_refuser_for_each_endless_branch(string formula, int? cutoff) => Assert.Equal(
        cutoff, Cutoff.For(Robot.Model.Spec(formula, fair: true).Sentence, Robot.Model.TransitionSystem, fair: true)?.Single());

    [Fact]
    public void Without_a_bound_on_the_branches_the_verdict_says_what_was_checked()
    {
        var verdict = Robot.Model.Spec("forall i: AF AF i.Halted", fair: true).Verify(new VerifyOptions { MaxAgents = 3 });
        Assert.Equal((Outcome.Inconclusive, null), (verdict.Outcome, verdict.Cutoff));
        Assert.Contains("It holds for n = 1 to 3. Under fairness this formula has no usable cutoff", verdict.ToString());
    }

    [Fact]
    public void A_search_that_stops_below_the_cutoff_proves_nothing()
    {
        var refusers = ConformanceCase.Named("Refusers3");
        var verdict = refusers.Model.ToProduct().Spec(refusers.Specs[0].Formula, fair: true).Verify(new VerifyOptions { MaxAgents = 3 });
        Assert.Equal(Outcome.Inconclusive, verdict.Outcome);
        Assert.Contains("Its cutoff is 4. Raise MaxAgents", verdict.ToString());
    }

    [Fact]
    public void A_far_cutoff_is_checked_and_a_failure_below_it_is_still_the_smallest()
    {
        var verdict = Picker.Model.Spec("forall i: AF i.Agreed", fair: true).Verify();
        Assert.Equal((Outcome.Holds, 11), (verdict.Outcome, verdict.Cutoff));
        verdict = Vetoer.Model.DeadlockFree.Verify();
        Assert.Equal((Outcome.Fails, 10, 10), (verdict.Outcome, verdict.Cutoff, verdict.Counterexample.Agents));
    }

    [Fact]
    public void A_cutoff_beyond_the_largest_system_blames_the_choices()
    {
        string report = Raffle.Model.DeadlockFree.Verify(new VerifyOptions { MaxAgents = 1 }).ToString();
        Assert.Contains("It holds for n = 1. Its cutoff is over the 10,000 agents that a system can have", report);
    }

    [Fact]
    public void A_choice_that_nobody_refuses_needs_no_refuser()
    {
        var verdict = Radio.Model.DeadlockFree.Verify();
        Assert.Equal((Outcome.Holds, 1), (verdict.Outcome, verdict.Cutoff));
    }

    [Fact]
    public void Views_that_stay_too_coarse_name_the_option_to_raise()
    {
        var verdict = TicketLock.Specs.Exclusive.Verify(new VerifyOptions { MaxAgents = 4 });
        Assert.Equal(Outcome.Inconclusive, verdict.Outcome);
        Assert.Contains("It holds for n = 2 to 4. Views of up to 4 agents are too coarse", verdict.ToString());
        Assert.Contains("Raise MaxAgents", verdict.ToString());
    }

    [Fact]
    public void A_lock_is_deadlock_free_although_some_of_its_views_are_stuck()
    {
        var spec = SemaphoreWorker.Model.DeadlockFree;
        var proved = Solo.Prove(spec.Model.Behaviour, spec.Goal, ViewProof.Run, checkedUpTo: 4, options: null);
        Assert.IsType<ByViews>(proved?.Argument);
    }

    [Theory]
    [InlineData("forall i: AG (i.position == 7 -> i.Halted)", "The premise `i.position == 7` is never true, so")]
    [InlineData("forall i: i.Halted -> AG i.Restricted", "The premise `i.Halted` is never true where it is tested, in the initial state")]
    [InlineData("forall i: A (F i.position == 7 -> G i.Halted)", "The premise `F i.position == 7` is never true")]
    public void A_premise_that_is_never_true_is_noted(string formula, string note)
    {
        var verdict = Robot.Model.Spec(formula).Verify();
        Assert.Equal(Outcome.Holds, verdict.Outcome);
        Assert.StartsWith(note, Assert.Single(verdict.Notes));
        Assert.Contains($"Note: {note}", verdict.ToString());
    }

    [Fact]
    public void A_spec_that_checks_next_to_nothing_is_noted()
    {
        Assert.StartsWith("The formula speaks of the initial state alone", NoteOn(Robot.Model, "forall i: !i.Halted"));
        Assert.StartsWith("The model has no actions", NoteOn(Statue.Model, "forall i: AG !i.Moved"));
        Assert.Equal(
            "The handler 'Reader.Allow' names 'Begin', which is not an async action of Reader, so it never runs.",
            Exports.HandlerComposition.Reader.Model.Spec("forall i: AG (i.reads -> K(i, i.reads))").Verify().Notes[0]);

        static string NoteOn(Model model, string formula) => Assert.Single(model.Spec(formula).Verify().Notes);
    }

    [Fact]
    public void A_cheap_search_goes_beyond_eight_agents_unless_a_size_is_set()
    {
        var spec = Guest.Model.Spec("forall i: AG (i.IsInside -> env.Guests > 0)");
        Assert.Equal(Outcome.Holds, spec.Verify().Outcome);
        Assert.Equal(Outcome.Inconclusive, spec.Verify(new VerifyOptions { MaxAgents = 8 }).Outcome);
    }

    [Fact]
    public void An_action_is_noted_only_if_it_fires_at_no_size_in_question()
    {
        var spec = Mesi.Model.Spec("forall i: AG (i.Line == Modified -> i.IsSoleCopy)");
        Assert.Equal(["The action ReadFromCache never fires."], spec.Verify(1).Notes);
        Assert.Empty(spec.Verify().Notes);
    }
}

/// <summary>Ten sync choices make the cutoff large, although nobody ever refuses one.</summary>
[Template]
internal sealed partial class Picker
{
    public bool Agreed { get; private set; }

    [Sync]
    void Agree([Between(0, 9)] int option) => Agreed = option >= 0;
}

[Template]
internal sealed partial class Raffle
{
    public bool HasWon { get; private set; }

    bool IsWaiting => !HasWon;

    [Async]
    void Return() => HasWon = false;

    [Sync(When = nameof(IsWaiting))]
    void Draw([Between(0, 10_000)] int ticket) => HasWon = ticket == 0;
}

[Template]
internal sealed partial class Radio
{
    public bool IsQuiet { get; private set; }

    [Sync]
    void Tune([Between(0, 4095)] int station) => IsQuiet = station == 0;
}

/// <summary>Each agent vetoes one of ten options, so it takes ten to leave none.</summary>
[Template]
internal sealed partial class Vetoer
{
    [Between(0, 9)] int? veto;

    bool IsUndecided => veto is null;

    [Async(When = nameof(IsUndecided))]
    void Choose([Between(0, 9)] int option) => veto = option;

    [Sync]
    bool Adopt([Between(0, 9)] int option) => veto != option;
}

[Template]
internal sealed partial class Statue
{
    public bool Moved { get; set; }
}

[Environment]
internal sealed partial class Hall
{
    [Between(0, 10)] public int Guests { get; set; }
}

/// <summary>Only views with more guests than the hall holds can tell that its count is right.</summary>
[Template]
internal sealed partial class Guest
{
    public bool IsInside { get; private set; }

    [Async]
    bool Enter(Hall hall) => !IsInside && hall.Guests < 10 && (IsInside = ++hall.Guests > 0);

    [Async(When = nameof(IsInside))]
    void Leave(Hall hall) => (IsInside, hall.Guests) = (false, hall.Guests - 1);
}

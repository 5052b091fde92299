using PiisDsl.Tests.Running;

namespace PiisDsl.Tests.Traces;

public sealed class FaultTests
{
    [Fact]
    public void A_value_out_of_range_names_the_action_the_field_the_value_and_the_way() => Assert.Equal(
        """
        Climber.Climb(rungs: 2) sets Climber.height to 3, outside 0..2.
        It happens to Climber 1 in the state { height = 1 }. The way there, with 1 agent:
          start  Climber 1: height = 0
             1.  Climber 1: Climb(rungs: 1)  height = 1
             2.  Climber 1: Climb(rungs: 2)  (faults)
        """,
        FaultOf(Climber.Model.DeadlockFree).Message.Split("\nIf the value is right, widen")[0]);

    [Fact]
    public void A_fault_never_passes_for_a_failure()
    {
        Assert.Contains("outside 0..2", FaultOf(Climber.Model.Spec("forall i: AG !i.IsHigh")).Message);
        Assert.Throws<ModelException>(() => Climber.Model.CountStates(2));
    }

    [Fact]
    public void A_proposition_that_throws_is_a_fault_only_for_a_formula_that_names_it()
    {
        var fault = FaultOf(Divider.Model.Spec("forall i: AG i.Share > 0"));
        Assert.StartsWith("Divider.Share throws DivideByZeroException", fault.Message);
        Assert.Contains("Share", Assert.IsType<DivideByZeroException>(fault.InnerException).StackTrace);
        Assert.Equal(Outcome.Fails, Divider.Model.Spec("forall i: AG i.CanShrink").Verify().Outcome);
    }

    [Fact]
    public void Returning_false_after_a_change_is_a_fault() => Assert.StartsWith(
        "Regretter.Try returns false after changing Regretter.Done to true.", FaultOf(Regretter.Model.DeadlockFree).Message);

    [Fact]
    public void An_endless_action_is_reported_without_being_run() =>
        Assert.StartsWith("Spinner.Spin never returns.", FaultOf(Spinner.Model.DeadlockFree).Message);

    [Fact]
    public void A_fault_that_needs_more_agents_than_the_spec_is_found()
    {
        var spec = Listener.Model.Spec("forall i: AG (i.HasShouted -> AG i.HasShouted)");
        Assert.Equal(Outcome.Holds, spec.Verify(3).Outcome);
        string message = FaultOf(spec).Message;
        Assert.StartsWith("Listener.Hear sets Listener.heard to 3, outside 0..2.", message);
        Assert.Contains("answering Shout of Listener", message);
        Assert.Contains("with 4 agents", message);
    }

    [Fact]
    public void Hidden_state_is_a_model_error() => Assert.Matches(
        @"^Gossip.Spread from \{ Rumour = \d \} does not give the same result twice", FaultOf(Gossip.Model.DeadlockFree).Message);

    [Fact]
    public void Replay_runs_the_real_methods_and_checks_them()
    {
        var spec = Watched.Model.Spec("forall i: AG !i.On");
        var counterexample = spec.Verify().Counterexample;
        Watched.Calls = 0;
        counterexample.Replay();
        Assert.Equal(1, Watched.Calls);

        Watched.IsTampered = true;
        const string Complaint = "Watched.Switch does not give the same result twice";
        Assert.StartsWith(Complaint, Assert.Throws<ModelException>(counterexample.Replay).Message);

        var tamperer = new Watcher(progress => Watched.IsTampered = progress.Phase.StartsWith("replaying", StringComparison.Ordinal));
        Assert.StartsWith(Complaint, Assert.Throws<ModelException>(() => spec.Verify(new VerifyOptions { Progress = tamperer })).Message);
    }

    static ModelException FaultOf(Specification spec) => Assert.Throws<ModelException>(() => spec.Verify());
}

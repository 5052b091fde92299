using PiisDsl.Tests.Generator.Evaluation;
using PiisDsl.Tests.Running;

namespace PiisDsl.Tests.Faults;

public sealed class ReportFaultTests
{
    [Fact]
    public void A_method_that_begins_but_never_ends_is_named_with_its_line()
    {
        var verdict = Reports.Waiter.Model.Spec("forall i: AG !i.Inside").Verify();
        int line = Reports.Waiter.Model.TransitionSystem.Shape.Templates[0].Routines.Single(routine => routine.Place.Number > 0).Place.Line;
        Assert.Equal($"Waiter.Run never gets past line {line}.", Assert.Single(verdict.Notes));
    }

    [Theory]
    [InlineData("if (x > 0)\nawait Step.Next();", "Agent.Run never reaches the await on line 4.")]
    [InlineData("if (x > 0) await Step.Next();\nawait Step.When(() => x > 0);\nawait Step.Next();", "Agent.Run never gets past line 4.")]
    public void Only_an_await_with_a_test_is_said_to_hold_a_method_up(string body, string note)
    {
        var model = ModelWith($"[Async] async System.Threading.Tasks.Task Run() {{ {body} }}");
        Assert.Equal(note, Assert.Single(model.Spec("forall i: AG i.x == 0").Verify().Notes));
    }

    [Fact]
    public void An_enum_that_leaves_its_members_is_not_told_to_widen_a_range() =>
        Assert.Contains("add a member for it", FaultOf(ModelWith("enum Phase { Only } Phase p; [Async] void Go() => p++;").DeadlockFree));

    [Fact]
    public void Sizes_without_a_start_get_two_notes_at_most()
    {
        const string Pairs = "[Environment] partial class Pairs { [Initial] bool Start(Others<Agent> all) => all.Count() % 2 == 0; }";
        var verdict = ModelWith("[Async] void Go(Pairs pairs) => x = 1;", Pairs).Spec("forall i: AG i.x < 2").Verify();
        Assert.Equal(["With 1 agent", "With 3 agents"], verdict.Notes.Select(note => note.Split(" there is")[0]));
    }

    [Fact]
    public void An_agent_without_state_is_only_named_at_the_start() =>
        Assert.Matches(@"start  Fan 1\r?\n", Reports.Fan.Model.Spec("AG env.IsClosed").Verify().ToString());

    [Fact]
    public void Larger_sizes_without_a_start_get_a_note()
    {
        var verdict = Reports.Guest.Model.Spec("AG !(exists i, j: i.Inside && j.Inside)").Verify();
        Assert.Equal(Outcome.Holds, verdict.Outcome);
        Assert.StartsWith("With 2 agents there is no initial state", Assert.Single(verdict.Notes));
        Assert.StartsWith("With 256 agents there is no", Assert.Single(Reports.Fan.Model.Spec("AG !env.IsClosed").Verify().Notes));
    }

    [Fact]
    public void A_range_fault_comes_with_advice_and_with_the_violation_that_it_would_hide()
    {
        string message = FaultOf(Reports.Updater.Model.Spec("forall i: AG !i.Lost"));
        Assert.StartsWith("Updater.Update sets Store.Version to 8, outside 0..7.", message);
        Assert.Contains("widen the field's [Between]", message);
        Assert.Matches(@"a violation that needs no fault\. .* fails with 2 agents", message);
        Assert.Contains("`i.Lost` is true", message);
    }

    [Fact]
    public void A_step_that_faults_is_neither_a_deadlock_nor_an_end_of_progress()
    {
        Assert.DoesNotContain("needs no fault", FaultOf(Reports.Updater.Model.DeadlockFree));
        Assert.DoesNotContain("needs no fault", FaultOf(Reports.Updater.Model.Spec("forall i: AG (i.IsBusy -> AF !i.IsBusy)", fair: true)));
    }

    [Fact]
    public void A_capacity_fault_comes_with_advice_and_with_a_failure_of_progress()
    {
        string message = FaultOf(Reports.Sender.Model.Spec("forall i: AF i.HasSent", fair: true));
        Assert.Contains("raise its [Capacity]", message);
        Assert.Contains("a violation that needs no fault", message);
    }

    [Fact]
    public void An_action_that_its_agents_other_actions_starve_is_named()
    {
        var verdict = Reports.Dawdler.Model.Spec("forall i: AF i.IsDone", fair: true).Verify();
        Assert.Equal(Outcome.Fails, verdict.Outcome);
        Assert.Matches("^Dawdler 1 could take Finish all through the loop, .* Strong = true", Assert.Single(verdict.Notes));
    }

    [Fact]
    public void A_known_violation_fails_although_the_time_runs_out_before_its_run_is_built()
    {
        // On a busy machine the time can run out earlier in the work, so each further try gets twice as much.
        var verdict = Enumerable.Range(0, 8).Select(doublings => TimeSpan.FromMilliseconds(200 << doublings))
            .Select(limit => (Verdict: VerifySlowly(limit, out bool wasBuilding), wasBuilding))
            .First(attempt => attempt.wasBuilding).Verdict;

        Assert.Equal(Outcome.Fails, verdict.Outcome);
        Assert.Equal(1, verdict.Counterexample.Agents);
        Assert.Empty(verdict.Counterexample.Steps);
        Assert.Contains("there is no run to show", Assert.Single(verdict.Notes));
        Assert.Contains("fails with 1 agent", verdict.ToHtml());
        Assert.Throws<ModelException>(verdict.Counterexample.Replay);

        static Verdict VerifySlowly(TimeSpan limit, out bool wasBuilding)
        {
            bool isBuilding = false;
            var dawdling = new Watcher(progress =>
            {
                if (progress.Phase == "building the counterexample" && (isBuilding = true))
                    Thread.Sleep(limit);
            });
            var verdict = Reports.Dawdler.Model.Spec("forall i: AG !i.IsDone")
                .Verify(new VerifyOptions { TimeLimit = limit, Progress = dawdling });
            wasBuilding = isBuilding;
            return verdict;
        }
    }

    [Fact]
    public void More_time_is_not_advised_where_it_can_bring_no_proof()
    {
        var spec = PiisDsl.Samples.Robot.Model.Spec("forall i: AF AF i.Halted", fair: true);
        var reports = from doublings in Enumerable.Range(0, 8)
                      let options = new VerifyOptions { TimeLimit = TimeSpan.FromMilliseconds(100 << doublings), MaxAgents = 10_000 }
                      select spec.Verify(options).ToString();
        string report = reports.First(report => report.Contains("It holds for"));
        Assert.Contains("no usable cutoff", report);
        Assert.Contains("more time would bring no proof", report);
        Assert.DoesNotContain("Raise TimeLimit", report);
    }

    static Model ModelWith(string members, string otherTypes = "") =>
        Subject.ModelIn(Subject.Load(Subject.WithMembers(members, otherTypes).Compilation), "Agent");

    static string FaultOf(Specification spec) => Assert.Throws<ModelException>(() => spec.Verify()).Message;
}

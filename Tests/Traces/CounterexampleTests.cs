using PiisDsl.Execution;
using PiisDsl.Proofs;
using PiisDsl.Running;
using PiisDsl.Samples;
using PiisDsl.Tests.Conformance;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Traces;

public sealed class CounterexampleTests
{
    [Fact]
    public void Steps_give_the_agent_the_action_its_arguments_and_the_changes()
    {
        var steps = Robot.Model.Spec("forall i: AG (i.sensor != 2 || i.position != 1)").Verify().Counterexample.Steps;
        var step = Assert.Single(steps);
        Assert.Equal((StepKind.Async, "Robot 1", null, "Move"), (step.Kind, step.Agent, step.Partner, step.Action));
        Assert.Equal(["1"], step.Arguments);
        Assert.Equal(
            [("position", "0", "1"), ("sensor", "0", "2"), ("moved", "false", "true")],
            step.Changes.Select(change => (change.Field, change.Before, change.After)));
    }

    [Fact]
    public void Nested_safety_is_shortest_as_a_whole()
    {
        // The premise is first true after one step, but the run through the later case is the shorter one.
        var counterexample = Fork.Model.Spec("forall i: AG (i.IsMarked -> AG !i.IsAtEnd)").Verify().Counterexample;
        Assert.Equal(["Right", "Walk", "Walk"], counterexample.Steps.Select(step => step.Action));
        Assert.Empty(counterexample.Branches);
    }

    [Fact]
    public void Knowledge_branches_to_the_world_that_the_agent_cannot_rule_out()
    {
        var counterexample = Robot.Specs.KnowsOthersHalted.Verify().Counterexample;
        var branch = Assert.Single(counterexample.Branches);
        Assert.Equal(("K(i, j.Halted)", "Robot 1", counterexample.Steps.Count), (branch.Formula, branch.Observer, branch.After));
        Assert.Equal(["Robot 1"], branch.Run.Steps.Where(step => step.Action == "Halt").Select(step => step.Agent));
    }

    [Fact]
    public void Two_futures_make_a_tree()
    {
        var counterexample = Fork.Model.Spec("forall i: AG i.Place != 1 || AG i.Place != 5").Verify().Counterexample;
        var branch = Assert.Single(counterexample.Branches);
        Assert.Equal((0, null), (branch.After, branch.Observer));
        Assert.Equal(["Right"], counterexample.Steps.Select(step => step.Action));
        Assert.Equal(["Left"], branch.Run.Steps.Select(step => step.Action));
    }

    [Fact]
    public void Without_fairness_the_loop_is_the_silent_step()
    {
        var model = Robot.Model;
        var verdict = model.Spec("forall i: AF i.Halted").Verify();
        Assert.Equal(0, verdict.Counterexample.LoopStart);
        Assert.Equal(StepKind.Silent, Assert.Single(verdict.Counterexample.Steps).Kind);
        Assert.Contains("may simply stop here, taking silent steps forever. To rule that out, set Fair = true.", verdict.ToString());
    }

    [Fact]
    public void A_large_system_gets_a_counterexample_of_its_own_size()
    {
        var counterexample = Robot.Specs.KnowsOthersHalted.Verify(400).Counterexample;
        Assert.Equal(400, counterexample.Agents);
        Assert.Equal(400, counterexample.Steps.Select(step => step.Agent).OfType<string>().Distinct().Count());
    }

    [Fact]
    public void A_violation_that_others_copy_is_a_violation_of_the_larger_system()
    {
        var job = new Job(new Supervisor(null));
        var failures = from item in ConformanceCase.All
                       where !item.Model.Interacts()
                       from answers in item.Specs.Append(item.DeadlockSpec())
                       where answers.Answers.Any(answer => answer is ( <= 3, false))
                       select (item.Model, Answers: answers);
        Assert.All(failures.Where((_, index) => index % 3 == 0), failure =>
        {
            var (model, answers) = (failure.Model.ToProduct(), failure.Answers);
            var spec = answers.IsDeadlockFreedom ? model.DeadlockFree : model.Spec(answers.Formula, answers.Fair);
            var trace = Violations.Copied(new ActiveModel(model.Behaviour, job), spec.Goal, [4]);
            var question = new Question(answers.IsDeadlockFreedom ? null : answers.Formula, answers.Fair);
            Evidence.Check(new ReferenceSystem(failure.Model, [4]), question, new Counterexample(trace, spec), mustBeShortest: false);
        });
    }
}

/// <summary>Two ways lead to place 9: a long one that is marked at once, and a short one that is marked later.</summary>
[Template]
internal sealed partial class Fork
{
    [Between(0, 9)] public int Place { get; private set; }

    public bool IsMarked => Place is 1 or 6;
    public bool IsAtEnd => Place == 9;

    bool IsAtStart => Place == 0;
    bool IsOnTheWay => !IsAtStart && !IsAtEnd;

    [Async(When = nameof(IsAtStart))]
    void Left() => Place = 1;

    [Async(When = nameof(IsAtStart))]
    void Right() => Place = 5;

    [Async(When = nameof(IsOnTheWay))]
    void Walk() => Place = Place is 4 or 6 ? 9 : Place + 1;
}

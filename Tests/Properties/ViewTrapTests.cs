using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>Models on which a view abstraction that cuts one corner would prove something false. Random models seldom hit these.</summary>
public class ViewTrapTests
{
    [Fact]
    public void Two_agents_outside_the_view_can_meet_and_change_the_environment()
    {
        var ant = Component(
            "Ant",
            new TableRoutine("Meet", Role.Async, [new(0, 1, 0, 1)]) { UsesEnvironment = true },
            new TableRoutine("Join", Role.OnPartner, [new(0, 1)]) { Answers = "Ant.Meet" });

        AssertFailsFirstWith([3], new Question("forall i: AG (env.N == 1 -> i.N == 1)", Fair: false), ant);
    }

    [Fact]
    public void Agents_outside_the_view_can_cause_a_deadlock()
    {
        var idle = new TableRoutine("Idle", Role.Async, [.. Enumerable.Range(0, 3).Select(count => new Move(1, 1, count, count))]);

        AssertFailsFirstWith([3], Question.NoDeadlock, Component("Ant", CountOnce(), idle with { UsesEnvironment = true }));
    }

    [Fact]
    public void A_violation_can_need_few_of_one_template_and_many_of_another()
    {
        var loner = Component(
            "Ant",
            new TableRoutine("Go", Role.Async, [new(0, 1, 3, 3)]) { UsesEnvironment = true },
            new TableRoutine("Object", Role.OnOthers, []) { Answers = "Ant.Go" });

        AssertFailsFirstWith([1, 3], new Question("forall Ant i: AG (i.N == 0)", Fair: false), loner, Component("Bee", CountOnce()));
    }

    // With fewer agents, each of these is true for want of a witness, or because all agents are in the view.
    [Theory]
    [InlineData("forall i: AG forall j: i.N == 0 || j.N == 0", 2)]
    [InlineData("AG ((forall i: i.N != 0) || (forall i: i.N != 1) || env.N < 2)", 3)]
    [InlineData("AG (env.N == 3 -> forall i: i.N == 1)", 4)]
    [InlineData("AG (deadlock -> forall i: i.N == 1)", 4)]
    [InlineData("AG (env.N == 2 -> deadlock)", 3)]
    [InlineData("AF forall i: i.N == 1", 4)]
    [InlineData("AG exists i: forall j: i.N == 0 || env.N < 3 || j.N == 0", 3)]
    public void Quantifiers_and_deadlock_see_the_agents_outside_the_view(string formula, int agents) =>
        AssertFailsFirstWith([agents], new Question(formula, Fair: true), Component("Ant", CountOnce()));

    static TableRoutine CountOnce() =>
        new("Count", Role.Async, [.. Enumerable.Range(0, 3).Select(count => new Move(0, 1, count, count + 1))]) { UsesEnvironment = true };

    static TableComponent Component(string name, params TableRoutine[] routines) =>
        new(name, 4, [new("N", [0, 1, 2, 3], IsNumber: true)], routines);

    static void AssertFailsFirstWith(int[] sizes, Question question, params TableComponent[] templates)
    {
        var trial = new Trial(new TableModel("Trap", templates, Component("World")));

        var counterexample = trial.Spec(question).Verify().Counterexample;

        Assert.Equal(sizes, counterexample?.Trace.Roster.Agents);
        Assert.All(trial.Systems(question, sizes.Sum() - 1), system => Assert.True(question.HoldsIn(system)));
        Evidence.Check(trial.System(sizes), question, counterexample!);
    }
}

namespace PiisDsl.Tests.Reference;

/// <summary>Worked examples of what the conformance cases leave out.</summary>
public class StepRulesTests
{
    [Fact]
    public void A_sync_action_reads_the_environment_as_it_was_before_the_step()
    {
        var clock = Component("Clock", new TableRoutine("Tick", Role.Sync, [new(0, 1), new(1, 2)]));
        var copier = Component("Ant", new TableRoutine("Tick", Role.Sync, [new(0, 0, 0, 0), new(0, 1, 1, 1)]) { UsesEnvironment = true });

        Assert.Equal(["000", "001", "112"], States(new ReferenceSystem(new TableModel("Model", [copier], clock), 2)));
    }

    [Fact]
    public void Handlers_answer_the_environment_and_other_templates()
    {
        var bell = Component("Bell", new TableRoutine("Ring", Role.Async, [new(0, 1)]));
        var ant = Component(
            "Ant",
            new TableRoutine("Wake", Role.OnOthers, [new(0, 1)]) { Answers = "Bell.Ring" },
            new TableRoutine("Call", Role.Async, [new(1, 2)]));
        var bee = Component("Bee", new TableRoutine("Come", Role.OnPartner, [new(0, 2)]) { Answers = "Ant.Call" });

        Assert.Equal(["0000", "1001", "2021", "2201"], States(new ReferenceSystem(new TableModel("Model", [ant, bee], bell), 1, 2)));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void A_fault_counts_only_if_nobody_refuses_the_step(int agents, bool canFault)
    {
        var ant = Component(
            "Ant",
            new TableRoutine("Crash", Role.Async, [new(0, Move.Fault)]),
            new TableRoutine("Refuse", Role.OnOthers, []) { Answers = "Ant.Crash" });

        Assert.Equal(canFault, new ReferenceSystem(new TableModel("Model", [ant]), agents).CanFault);
    }

    // One choice idles and the other makes progress.
    [Theory]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void Fairness_forces_each_choice_of_a_sync_action_but_not_of_an_async_one(bool isSync, bool getsThere)
    {
        var go = new TableRoutine("Go", isSync ? Role.Sync : Role.Async, [new(0, 0), new(0, 1, Choice: 1)]) { Choices = 2 };
        var ant = Component("Ant", go);

        Assert.Equal(getsThere, new ReferenceSystem(new TableModel("Model", [ant]), 2).Satisfies("forall i: AF (i.N == 1)", fair: true));
    }

    // The bell keeps switching, so Go is enabled again and again but never for good.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_strong_fairness_forces_an_action_that_is_enabled_on_and_off(bool isStrong)
    {
        var bell = Component("Bell", new TableRoutine("Switch", Role.Async, [new(0, 1), new(1, 0)]));
        var ant = Component("Ant", new TableRoutine("Go", Role.Async, [new(0, 1, 1, 1)]) { UsesEnvironment = true, Strong = isStrong });

        Assert.Equal(isStrong, new ReferenceSystem(new TableModel("Model", [ant], bell), 2).Satisfies("AF forall i: i.N == 1", fair: true));
    }

    // Ants start as 0 or 1, and one that is 1 may ring the bell, once.
    [Theory]
    [InlineData("forall i: i.N == 0", null, false)]
    [InlineData("forall i: i.N == 1 -> EF deadlock && EF env.N == 1", null, true)]
    [InlineData("forall i: AG (env.N == 1 && i.N == 0 -> K(i, exists j: j.N == 1))", null, false)]
    [InlineData("forall i: AG (env.N == 1 && i.N == 0 -> K(i, exists j: j.N == 1))", "state", true)]
    [InlineData("forall i, j: AG !K(i, j.N == 1)", "state", true)]
    [InlineData("AG (env.N == 1 -> C(exists i: i.N == 1))", "state", true)]
    [InlineData("AG ((forall i: i.N == 1) -> !C(exists i: i.N == 1) || env.N == 1)", "state", true)]
    public void Knowledge_rests_on_what_is_visible(string formula, string? visible, bool holds)
    {
        var ring = new TableRoutine("Ring", Role.Async, [new(1, 1, 0, 1)]) { UsesEnvironment = true };
        var ant = Component("Ant", ring) with { Starts = [0, 1] };
        var model = new TableModel("Model", [ant], Component("Bell") with { MarkedField = visible });

        Assert.Equal(holds, new ReferenceSystem(model, 3).Satisfies(formula, fair: false));
    }

    static TableComponent Component(string name, params TableRoutine[] routines) =>
        new(name, 3, [new("N", [0, 1, 2], IsNumber: true)], routines);

    static IEnumerable<string> States(ReferenceSystem system) =>
        system.States.Select(state => string.Concat(system.Rules.Members.Select((_, member) => state[member]))).Order();
}

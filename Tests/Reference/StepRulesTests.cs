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

    static TableComponent Component(string name, params TableRoutine[] routines) =>
        new(name, 3, [new("N", [0, 1, 2], IsNumber: true)], routines);

    static IEnumerable<string> States(ReferenceSystem system) =>
        system.Graph.States.Select(state => string.Concat(system.Rules.Members.Select((_, member) => state!.Value[member]))).Order();
}

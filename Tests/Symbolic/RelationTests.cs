using PiisDsl.CompilerServices;
using PiisDsl.Language.Programs;
using PiisDsl.Samples;

namespace PiisDsl.Tests.Symbolic;

public sealed class RelationTests
{
    const string Exclusive = "forall i, j: AG !(i.Inside && j.Inside)";

    [Fact]
    public void A_write_at_a_chosen_index_changes_that_element_alone() =>
        Assert.Equal((long)(Math.Pow(4, 6) * Math.Pow(3, 5)), Shelf.Model.CountStates(1));

    [Fact]
    public void Code_that_never_returns_does_no_harm_in_a_state_that_no_system_reaches() =>
        Assert.All([LoopingHolder.Model, RecursiveHolder.Model, OpaqueHolder.Model], model => model.Spec(Exclusive).Check());

    [Fact]
    public void An_assertion_that_fails_in_a_reached_state_is_a_fault_with_the_way_there()
    {
        string lowered = FaultOf(AssertingHolder.Model.Spec(Exclusive));
        Assert.Contains("AssertingHolder.Leave throws AssertionFailedException: An assertion is false. The name is taken.", lowered);
        Assert.Matches(@"2\.  AssertingHolder \d: Sign\(name: 200\)", lowered);
        Assert.Contains("3.  OpaqueAsserter 1: Count  (faults)", FaultOf(OpaqueAsserter.Model.DeadlockFree));
    }

    [Fact]
    public void The_memory_limit_counts_the_rows_of_many_choices()
    {
        var verdict = Gambler.Model.DeadlockFree.Verify(new VerifyOptions { MemoryLimitMegabytes = 4 });
        Assert.Equal(Outcome.Inconclusive, verdict.Outcome);
        Assert.Contains("memory limit of 4 MB", verdict.ToString());
    }

    [Fact]
    public void A_body_without_a_small_diagram_is_run_in_the_states_that_occur() => Squarer.Model.Spec("forall i: AG i.IsSmall").Check();

    [Fact]
    public void A_state_can_take_hundreds_of_bits()
    {
        var counterexample = Recorder.Model.Spec("forall i: AG !i.IsFull").Verify().Counterexample;
        Assert.Equal(80, counterexample.Steps.Count);
        Assert.Equal("Recorder 1: tape[79] 0 -> 1", Assert.Single(counterexample.Steps[^1].Changes).ToString());
    }

    [Fact]
    public void An_acquire_and_a_release_that_cancel_out_are_caught() =>
        Assert.Contains("Borrower.Enter from { Inside = false } does not give the same result twice", FaultOf(Borrower.Model.DeadlockFree));

    [Fact]
    public void A_program_that_differs_from_the_methods_never_gives_holds()
    {
        var original = LoopingHolder.Model.Definition;
        var program = LoopingHolder.Model.Behaviour.Program;
        int enter = program.Components[0].Routines[0].Body;
        var procedures = program.Procedures.Select((each, index) => index == enter ? each with { Body = new Number(0) } : each);
        string text = ProgramText.Write(program with { Procedures = new([.. procedures]) });
        var tampered = new ModelDefinition("Tampered").Template(original.Templates[0]).Environment(original.SharedEnvironment)
            .Program(ProgramText.Format, () => text).Build();

        string message = FaultOf(tampered.Spec("forall i: AG !i.Inside"));
        Assert.Contains("LoopingHolder.Enter from { Inside = false } takes a step that the diagrams lack", message);
        Assert.Contains("please report this", message);
    }

    [Fact]
    public void Check_throws_the_report_unless_the_outcome_is_the_expected_one()
    {
        TicketLock.Specs.Exclusive.Check();
        Assert.Contains(
            "fails with 1 agent", Assert.ThrowsAny<Exception>(() => Recorder.Model.Spec("forall i: AG i.IsFull").Check()).Message);
        var cutShort = Assert.ThrowsAny<Exception>(() => TicketLock.Specs.Exclusive.Check(new VerifyOptions { MaxAgents = 2 }));
        Assert.StartsWith("Expected Outcome.Fails, but TicketLock.Exclusive is inconclusive", cutShort.Message);
    }

    static string FaultOf(Specification spec) => Assert.Throws<ModelException>(() => spec.Verify()).Message;
}

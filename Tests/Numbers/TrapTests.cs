using PiisDsl.Tests.Reference.Objects;

namespace PiisDsl.Tests.Numbers;

/// <summary>Models that would get a wrong "holds" if an abstraction of integers made a natural but unsound assumption.</summary>
public class TrapTests
{
    const int MostStates = 3000;

    [Theory]
    [InlineData(typeof(SameSuccessor), "forall i, j: AG (i.mine == null || i.mine != j.mine)", 2)]
    [InlineData(typeof(GapOfTwo), "forall i: AG !i.lagsByTwo", 1)]
    [InlineData(typeof(GapOfTwo), "forall i: AG !i.lagsByFive", 1)]
    [InlineData(typeof(DriftingCount), "AG env.Next >= 0", 7)]
    [InlineData(typeof(Falling), "forall i: AG i.phase >= -1", 1)]
    [InlineData(typeof(Falling), "forall i: AG i.low > -20", 1)]
    [InlineData(typeof(SlotOfTicket), "forall i: AG !i.clashed", 4)]
    [InlineData(typeof(LateGrowth), "AG env.Next < 3", 6)]
    [InlineData(typeof(MissedTurn), "forall i: AG (i.waits -> AF !i.waits)", 1)]
    [InlineData(typeof(AnyStart), "forall i, j: AG (i.rank > 1 || j.rank == 1)", 2)]
    public void No_guess_proves_what_the_reference_checker_refutes(Type type, string formula, int agents)
    {
        bool isFair = formula.Contains("AF", StringComparison.Ordinal);
        var spec = ModelOf(type).Spec(formula, isFair);

        Assert.False(new ObjectSystem(new ObjectModel(type), [agents], MostStates).Satisfies(formula, isFair));
        Assert.Empty(Guesses.Proving(spec));
        Assert.Equal(agents, spec.Verify().Counterexample?.Agents);
    }

    [Theory]
    [InlineData(typeof(SameSuccessor), "forall i: AG (i.mine == null || i.mine <= env.Next)")]
    [InlineData(typeof(GapOfTwo), "forall i: AG (i.lagsByTwo -> i.seen < env.Next)")]
    [InlineData(typeof(Falling), "forall i: AG (i.phase <= 0 && i.low >= env.Next)")]
    [InlineData(typeof(SlotOfTicket), "forall i, j: AG (i.ticket == null || i.ticket != j.ticket)")]
    [InlineData(typeof(AnyStart), "forall i: AG i.rank > 0")]
    public void What_is_true_of_the_same_models_is_proved(Type type, string formula) =>
        Assert.Equal(Outcome.Holds, ModelOf(type).Spec(formula).Verify().Outcome);

    [Theory]
    [InlineData(typeof(StampAsIndex), "IndexOutOfRangeException")]
    [InlineData(typeof(LateRefusal), "returns false after changing Tally.Next to 40")]
    public void A_fault_far_out_is_found_and_stops_every_proof(Type type, string fault)
    {
        var spec = ModelOf(type).Spec("AG env.Done == 0");

        Assert.Empty(Guesses.Proving(spec));
        Assert.Contains(fault, Assert.Throws<ModelException>(() => spec.Verify()).Message);
    }

    [Fact]
    public void A_choice_beyond_the_window_is_no_deadlock_and_is_found()
    {
        var brief = new VerifyOptions { MaxAgents = 1 };

        Assert.NotEqual(Outcome.Fails, Password.Model.DeadlockFree.Verify(brief).Outcome);
        Assert.Contains("guess: 21", Password.Model.Spec("forall i: AG !i.isOpen").Verify(brief).Counterexample?.ToString());
    }

    static Model ModelOf(Type type) => (Model)type.GetProperty("Model").GetValue(null);
}

namespace PiisDsl.Tests.Running;

/// <summary>Models with next to nothing in them, and values at the edge of their types.</summary>
public sealed class DegenerateTests
{
    [Fact]
    public void A_template_without_members_has_one_state_which_is_a_deadlock()
    {
        Assert.Equal(1, Pebble.Model.CountStates(3));
        Assert.Empty(Pebble.Model.DeadlockFree.Verify().Counterexample.Steps);
        Assert.Equal(Outcome.Holds, Pebble.Model.Spec("true").Verify().Outcome);
        Assert.Equal(Outcome.Fails, Pebble.Model.Spec("false").Verify().Outcome);
    }

    [Fact]
    public void A_fair_loop_serves_units_that_have_no_state()
    {
        Assert.Equal(Outcome.Holds, Caller.Model.DeadlockFree.Verify().Outcome);
        var run = Caller.Model.Spec("AF false", fair: true).Verify(2).Counterexample;
        Assert.Equal(["Caller 1", "Caller 2", "Ether"], run.Steps.Skip(run.LoopStart.Value).Select(step => step.Agent).Order());
    }

    [Theory]
    [InlineData("forall i, j: AG (i.Bits == 0 && j.Bits != 0 -> i.Unsigned < j.Unsigned && i.Bits > j.Bits)", Outcome.Holds)]
    [InlineData("forall i: AG i.Unsigned < 18446744073709551615", Outcome.Fails)]
    [InlineData("forall i, j: AG (i.NonZero < j.NonZero || i.NonZero >= j.NonZero)", Outcome.Fails)]
    [InlineData("forall i, j: AG (i.Bits == j.Bits <-> i.NonZero == j.NonZero)", Outcome.Holds)]
    public void Values_of_64_bits_and_null_compare_as_in_CSharp(string formula, Outcome outcome) =>
        Assert.Equal(outcome, Register.Model.Spec(formula).Verify().Outcome);

    [Fact]
    public void The_largest_limits_are_as_good_as_none()
    {
        var options = new VerifyOptions
        {
            TimeLimit = TimeSpan.MaxValue,
            MemoryLimitMegabytes = int.MaxValue,
            MaxLocalStates = int.MaxValue,
            MaxAgents = 10_000,
        };
        Assert.Equal(Outcome.Holds, Caller.Model.DeadlockFree.Verify(options).Outcome);
    }
}

[Template]
internal sealed partial class Pebble;

#pragma warning disable CA1822
[Environment]
internal sealed partial class Ether
{
    [Async]
    void Hum()
    {
    }
}

[Template]
internal sealed partial class Caller
{
    [Async]
    void Call(Ether ether)
    {
    }

    [OnPartner(nameof(Call))]
    void Answer()
    {
    }
}
#pragma warning restore CA1822

[Template]
internal sealed partial class Register
{
    [Between(long.MinValue, long.MaxValue)] public long Bits { get; private set; }

    public ulong Unsigned => unchecked((ulong)Bits);
    public ulong? NonZero => Bits == 0 ? null : Unsigned;

    [Async]
    void Fill() => Bits = Bits == 0 ? long.MinValue : -1;
}

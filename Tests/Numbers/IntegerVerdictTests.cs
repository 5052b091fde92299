namespace PiisDsl.Tests.Numbers;

[Environment]
public partial class Meter
{
    public int Free = 2, Uses;
    public long Product = 1;
    public int Best = int.MaxValue;
}

[Template]
public partial class Permit
{
    bool holds;

    [Async]
    bool Take(Meter meter) => !holds && meter.Free > 0 && (holds = --meter.Free >= 0);

    [Async(When = nameof(holds))]
    void Give(Meter meter) => (holds, meter.Free) = (false, meter.Free + 1);
}

[Template]
public partial class CountedPermit : Permit
{
    [Async(Optional = true)]
    void Note(Meter meter) => meter.Uses++;
}

[Template]
public partial class Tripler
{
    [Async]
    void Triple(Meter meter) => meter.Product = meter.Product * 3 % 1000;

    [Async]
    void Bid(Meter meter) => meter.Best = Math.Min(meter.Best, (int)meter.Product + 1000);
}

[Template]
public partial class Doubler
{
    [Async]
    void Add(Meter meter) => meter.Uses += 2;

    [Async]
    void Halve(Meter meter) => meter.Free = meter.Uses / 2 * 2 - meter.Uses;
}

[Template]
public partial class Retrier
{
    int tries;

    [Async]
    bool Retry() => tries < 200 && ++tries > 0;
}

[Environment]
public partial class Counted
{
    public int Owners = 1;
    public bool IsFreed, FirstHolds = true;

    [Async(When = nameof(FirstHolds))]
    void Drop() => (FirstHolds, IsFreed) = (false, --Owners == 0);
}

/// <summary>Takes a reference by compare-and-swap, unless the count has fallen to zero.</summary>
[Template]
public partial class WeakOwner
{
    bool holds;

    [Async]
    async Task Use(Counted shared)
    {
        for (int seen = shared.Owners; !holds; seen = shared.Owners)
        {
            if (seen == 0)
                return;
            await Step.Next();
            holds = Interlocked.CompareExchange(ref shared.Owners, seen + 1, seen) == seen;
        }

        await Step.Next();
        (holds, shared.IsFreed) = (false, Interlocked.Decrement(ref shared.Owners) == 0);
    }
}

/// <summary>Works once, and then waits until nobody does.</summary>
[Template]
public partial class Drainer
{
    bool isDone;

    [Async]
    async Task Work(Meter meter)
    {
        if (isDone)
            return;
        meter.Uses++;
        await Step.Next();
        meter.Uses--;
        await Step.When(() => meter.Uses == 0);
        isDone = true;
    }
}

[Environment]
public partial class Sequenced
{
    public int Version;
    public bool Left, Right;

    [Async]
    async Task Write(bool value)
    {
        Version++;
        await Step.Next();
        Left = value;
        await Step.Next();
        (Right, Version) = (value, Version + 1);
    }
}

/// <summary>A sequence lock, whose version is odd during a write.</summary>
[Template]
public partial class SequenceReader
{
    bool isTorn;

    [Async]
    async Task Read(Sequenced data)
    {
        var (version, left) = (data.Version, data.Left);
        await Step.Next();
        isTorn = (version & 1) == 0 && data.Version == version && left != data.Right;
    }
}

public class IntegerVerdictTests
{
    const string Proviso = "while no integer overflows";

    [Theory]
    [InlineData(typeof(Permit), "AG env.Free >= 0", false)]
    [InlineData(typeof(SequenceReader), "forall i: AG !i.isTorn", true)]
    [InlineData(typeof(CountedPermit), "AG env.Free >= 0", true)]
    [InlineData(typeof(WeakOwner), "forall i: AG (i.holds -> !env.IsFreed)", true)]
    [InlineData(typeof(CountedPermit), "forall i: AG (i.holds -> AF !i.holds)", true)]
    [InlineData(typeof(Drainer), "forall i: AF i.isDone", true)]
    public void A_proof_has_a_proviso_unless_it_bounds_every_integer(Type type, string formula, bool hasProviso)
    {
        var verdict = ((Model)type.GetProperty("Model").GetValue(null)).Spec(formula, fair: formula.Contains("AF")).Verify();

        Assert.Equal(Outcome.Holds, verdict.Outcome);
        Assert.Equal(hasProviso, verdict.ToString().Contains(Proviso));
    }

    [Theory]
    [InlineData(typeof(CountedPermit), "AG env.Uses < 300", 300)]
    [InlineData(typeof(Tripler), "AG env.Product != 729", 6)]
    [InlineData(typeof(Tripler), "AG env.Best != 1027", 4)]
    public void A_bug_is_found_on_real_numbers_by_a_shortest_run(Type type, string formula, int steps)
    {
        var run = ((Model)type.GetProperty("Model").GetValue(null)).Spec(formula).Verify().Counterexample;

        Assert.Equal((1, steps), (run.Agents, run.Steps.Count));
        run.Replay();
    }

    [Fact]
    public void A_verdict_without_a_proof_names_the_integer_and_the_operation()
    {
        var verdict = Doubler.Model.Spec("AG (env.Free == 2 || env.Free == 0)").Verify(new VerifyOptions { MaxAgents = 1 });

        Assert.Equal(Outcome.Inconclusive, verdict.Outcome);
        Assert.Contains("Meter.Free and Meter.Uses as stamps", verdict.ToString());
        Assert.Matches(@"Meter.Uses takes part in arithmetic .* at IntegerVerdictTests.cs:\d+: `meter.Free = ", verdict.ToString());
    }

    [Fact]
    public void Only_a_system_that_was_explored_to_its_end_is_known_to_have_no_violation()
    {
        Assert.Contains("no system with fewer", Borrowers.Borrower.Specs.FewUsers.Verify().Conclusion.Reason);
        Assert.DoesNotContain("no system with fewer", Versions.LenientClient.Specs.NoLostUpdate.Verify().Conclusion.Reason);
    }

    [Fact]
    public void That_a_run_exists_is_decided_only_in_a_finite_system()
    {
        Assert.Equal(Outcome.Holds, Retrier.Model.Spec("forall i: EF i.tries == 200", agents: 1).Verify().Outcome);
        Assert.Equal(Outcome.Inconclusive, CountedPermit.Model.Spec("AG EF env.Uses > 5000000", agents: 1).Verify().Outcome);
    }

    [Fact]
    public void States_are_counted_or_the_field_that_grows_is_named()
    {
        Assert.Equal(201 * 201, Retrier.Model.CountStates(2));
        Assert.Contains("Meter.Uses still grows", Assert.Throws<ModelException>(() => CountedPermit.Model.CountStates(2)).Message);
        Assert.Contains("a choice without a range", Assert.Throws<ModelException>(() => Password.Model.CountStates(1)).Message);
    }

    [Fact]
    public void An_export_asks_for_a_range()
    {
        Assert.Contains("Retrier.tries has no range", Assert.Throws<NotSupportedException>(Retrier.Model.ToDot).Message);
        Assert.Contains("[Between]", Assert.Throws<NotSupportedException>(() => Retrier.Model.DeadlockFree.ToIspl(1)).Message);
    }
}

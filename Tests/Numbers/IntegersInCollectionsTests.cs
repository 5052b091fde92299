namespace PiisDsl.Tests.Numbers.InCollections;

/// <summary>Its keys are no field's values, so only a step without room shows them.</summary>
[Template]
[Spec("Misses", "forall i: AG !i.HasFourteen", Expect = Outcome.Fails)]
public partial class Doubler
{
    readonly HashSet<int> seen = [];
    int next;

    bool HasFourteen => seen.Contains(14);

    [Async]
    void Add() => seen.Add(2 * next++);
}

[Template]
[Spec("Few", "forall i: AG !i.HasFour")]
public partial class Cycler
{
    readonly HashSet<int> seen = [];
    int next;

    bool HasFour => seen.Count > 3;

    [Async]
    void Add()
    {
        seen.Add(next);
        next = (next + 1) % 3;
    }
}

[Environment]
public partial class Wire
{
    public readonly Queue<int> Terms = new();
    public int Term;
    public int Latest;
    public bool IsStale;
}

[Template]
[Spec("Fresh", "AG !env.IsStale", Expect = Outcome.Fails)]
public partial class Sender
{
    int term;

    [Async]
    void Elect(Wire wire) => term = ++wire.Term;

    [Async]
    void Send(Wire wire) => wire.Terms.Enqueue(term);

    [Async]
    bool Deliver(Wire wire)
    {
        if (wire.Terms.Count == 0)
            return false;
        int sent = wire.Terms.Dequeue();
        (wire.IsStale, wire.Latest) = (sent < wire.Latest, sent);
        return true;
    }
}

[Environment]
public partial class Register
{
    public readonly Dictionary<Signer, int> Times = [];
    public int Clock;
    public bool SawFuture;
}

[Template]
[Spec("Past", "AG !env.SawFuture")]
public partial class Signer
{
    [Async]
    void Sign(Register register)
    {
        register.SawFuture = register.Times.TryGetValue(this, out int time) && time > register.Clock;
        register.Times[this] = ++register.Clock;
    }
}

public class IntegersInCollectionsTests
{
    [Fact]
    public void The_window_of_keys_grows_with_what_a_step_adds() => Refute(Doubler.Specs.Misses);

    [Fact]
    public void The_search_follows_integers_through_a_queue() => Refute(Sender.Specs.Fresh);

    [Fact]
    public void Keys_that_stay_in_a_range_need_no_proviso()
    {
        var verdict = Cycler.Specs.Few.Verify();

        Assert.Equal(Outcome.Holds, verdict.Outcome);
        Assert.DoesNotContain("overflows", verdict.ToString());
    }

    [Fact]
    public void The_values_of_a_dictionary_can_be_stamps() => Assert.Equal(Outcome.Holds, Signer.Specs.Past.Verify().Outcome);

    static void Refute(Specification spec)
    {
        var verdict = spec.Verify();

        Assert.Equal(Outcome.Fails, verdict.Outcome);
        verdict.Counterexample.Replay();
    }
}

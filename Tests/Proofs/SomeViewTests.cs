using PiisDsl.Samples;

namespace PiisDsl.Tests.Proofs;

/// <summary>Invariants that need some agent to exist, in models that counting does not reach.</summary>
public sealed class SomeViewTests
{
    static readonly VerifyOptions SmallViews = new() { MaxAgents = 3, TimeLimit = Timeout.InfiniteTimeSpan };

    [Theory]
    [InlineData(typeof(PoliteNeighbour))]
    [InlineData(typeof(BurnsThread))]
    [InlineData(typeof(FastMutexThread))]
    public void Whoever_blocks_a_step_can_move(Type type)
    {
        var model = (Model)type.GetProperty("Model")!.GetValue(null)!;
        Assert.StartsWith("view abstraction", model.DeadlockFree.Verify(SmallViews).Conclusion.Basis);
        Assert.StartsWith("view abstraction", model.Spec("AG !deadlock").Verify(SmallViews).Conclusion.Basis);
    }

    [Fact]
    public void A_token_that_is_handed_on_never_gets_lost()
    {
        Assert.Equal(Outcome.Holds, TokenRing.Model.Spec("AG exists i: i.HasToken").Verify(SmallViews).Outcome);
        Assert.Equal(Outcome.Holds, TokenRing.Model.DeadlockFree.Verify(SmallViews).Outcome);
    }

    [Fact]
    public void A_reference_stands_for_an_agent_that_exists()
    {
        var verdict = FastMutexThread.Model.Spec("AG (env.Owner != null -> exists i: i.hasClaimed)").Verify(SmallViews);
        Assert.StartsWith("view abstraction", verdict.Conclusion.Basis);
    }
}

[Template(Topology = Topology.Ring)]
internal sealed partial class PoliteNeighbour
{
    bool speaks;

    [Async]
    async Task Speak()
    {
        await Step.When(() => !Next.speaks && !Previous.speaks);
        speaks = true;
        await Step.Next();
        speaks = false;
    }
}

/// <summary>In Burns's lock a thread waits only for later ones, and the line ends.</summary>
[Template(Topology = Topology.Line)]
internal sealed partial class BurnsThread
{
    bool isRaised;

    [Async]
    async Task Enter(Others<BurnsThread> others)
    {
        do
        {
            isRaised = false;
            await Step.Next();
            isRaised = !others.Any(other => other < this && other.isRaised);
            await Step.Next();
        }
        while (!isRaised || others.Any(other => other < this && other.isRaised));

        await Step.When(() => others.All(other => other < this || !other.isRaised));
        await Step.Next();
        isRaised = false;
    }
}

[Environment]
internal sealed partial class FastMutex
{
    public FastMutexThread Latest { get; set; }
    public FastMutexThread Owner { get; set; }
}

/// <summary>Lamport's fast mutex has too many places for counting, but the owner of the lock never waits for it.</summary>
[Template]
internal sealed partial class FastMutexThread
{
    bool competes, hasClaimed;

    [Async]
    async Task Run(FastMutex mutex, Others<FastMutexThread> others)
    {
        while (!await TryEnter(mutex, others))
        {
            competes = hasClaimed = false;
            await Step.When(() => mutex.Owner == null);
        }

        await Step.Next();
        mutex.Owner = null;
        await Step.Next();
        competes = hasClaimed = false;
    }

    async Task<bool> TryEnter(FastMutex mutex, Others<FastMutexThread> others)
    {
        competes = true;
        await Step.Next();
        mutex.Latest = this;
        await Step.Next();
        if (mutex.Owner != null)
            return false;
        await Step.Next();
        (mutex.Owner, hasClaimed) = (this, true);
        await Step.Next();
        if (mutex.Latest == this)
            return true;
        await Step.Next();
        competes = false;
        await Step.When(() => others.All(other => !other.competes));
        await Step.Next();
        return mutex.Owner == this;
    }
}

namespace PiisDsl.Tests.Samples.Published;

/// <summary>Protocols that are not among the samples. Their generated tests check each outcome for every number of agents.</summary>
public class PublishedProtocolTests
{
    [Fact]
    public void Each_twin_fails_at_its_smallest_size()
    {
        Assert.Equal(2, BerkeleyWithClingingOwner.Specs.Coherent.Verify().Counterexample?.Agents);
        Assert.Equal(2, FuturebusWithTwoWriters.Specs.Coherent.Verify().Counterexample?.Agents);
        Assert.Equal(Barber.Places + 1, StubbornCustomer.Specs.NeverOverlooked.Verify().Counterexample?.Agents);
    }

    [Fact]
    public void The_barber_shop_never_deadlocks() => Assert.Equal(Outcome.Holds, Customer.Model.DeadlockFree.Verify().Outcome);
}

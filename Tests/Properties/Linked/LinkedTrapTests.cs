using PiisDsl.Tests.Properties.Linked.Traps;

namespace PiisDsl.Tests.Properties.Linked;

/// <summary>Models that would get a wrong "holds" if views made a natural but unsound assumption about the agents outside them.</summary>
public class LinkedTrapTests
{
    /// <param name="failures">For each spec that fails, the smallest size at which it does.</param>
    [Theory]
    [InlineData(typeof(TwoPointers), new[] { 2, 3, 3 })]
    [InlineData(typeof(Echo), new[] { 2 })]
    [InlineData(typeof(AliasedParameter), new[] { 2 })]
    [InlineData(typeof(SweptFriend), new[] { 3 })]
    [InlineData(typeof(Gap), new[] { 3, 3, 4 })]
    [InlineData(typeof(SmallRing), new[] { 1, 2, 2, 3 })]
    [InlineData(typeof(OddRing), new[] { 5 })]
    [InlineData(typeof(Census), new[] { 5, 4 })]
    [InlineData(typeof(Appointee), new[] { 3, 3 })]
    [InlineData(typeof(Chain), new[] { 4 })]
    [InlineData(typeof(HeldUp), new[] { 3, 2 })]
    [InlineData(typeof(CircularWait), new[] { 4 })]
    [InlineData(typeof(MutualWait), new[] { 4 })]
    [InlineData(typeof(BlockedEnd), new[] { 4 })]
    [InlineData(typeof(LeakyRing), new[] { 4, 3 })]
    [InlineData(typeof(RobbedOwner), new[] { 4, 4 })]
    [InlineData(typeof(CancellingTokens), new[] { 4 })]
    public void A_trap_is_sprung_at_its_smallest_size(Type type, int[] failures)
    {
        var trial = new LinkedTrial(type, mostStates: 600);
        var failing = trial.Product.Specs.Where(spec => spec.Expect == Outcome.Fails);

        trial.CompareStates();
        foreach (var spec in trial.Product.Specs)
            trial.CompareVerdicts(new Question(spec.Formula, spec.Fair));
        Assert.Equal(failures, failing.Select(spec => spec.Verify().Counterexample?.Agents ?? 0));
    }
}

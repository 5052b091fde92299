using PiisDsl.Tests.Collections.Traps;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Properties.Linked;

namespace PiisDsl.Tests.Collections;

public class CollectionTrapTests
{
    /// <param name="failures">For each spec that fails, the smallest size at which it does.</param>
    [Theory]
    [InlineData(typeof(Listener), new[] { 3 })]
    [InlineData(typeof(Sharer), new[] { 3 })]
    [InlineData(typeof(Echoer), new[] { 1, 2, 3 })]
    [InlineData(typeof(Guest), new[] { 4, 5 })]
    [InlineData(typeof(Jumper), new[] { 3, 3 })]
    [InlineData(typeof(Player), new[] { 3 })]
    public void A_trap_is_sprung_at_its_smallest_size(Type type, int[] failures)
    {
        var trial = new LinkedTrial(type, mostStates: 400);
        var failing = trial.Product.Specs.Where(spec => spec.Expect == Outcome.Fails);

        trial.CompareStates();
        foreach (var spec in trial.Product.Specs)
            trial.CompareVerdicts(new Question(spec.Formula, spec.Fair));
        Assert.Equal(failures, failing.Select(spec => spec.Verify().Counterexample?.Agents ?? 0));
    }

    // The limit keeps the search from finding what a proof must not overlook.
    [Theory]
    [InlineData(typeof(Listener))]
    [InlineData(typeof(Sharer))]
    [InlineData(typeof(Echoer))]
    [InlineData(typeof(Guest))]
    [InlineData(typeof(Jumper))]
    [InlineData(typeof(Player))]
    public void No_smaller_view_proves_a_trap(Type type)
    {
        foreach (var spec in new LinkedTrial(type, mostStates: 0).Product.Specs.Where(spec => spec.Expect == Outcome.Fails))
        {
            int smallest = spec.Verify().Counterexample.Agents;
            Assert.True(
                smallest == 1 || spec.Verify(new VerifyOptions { MaxAgents = smallest - 1 }).Outcome == Outcome.Inconclusive, spec.Name);
        }
    }

    [Theory]
    [InlineData(typeof(Linker), "forall i: AG (i.linked -> AG i.linked)")]
    [InlineData(typeof(Inspector), "forall i: AG (i.role == 1 -> AG i.role == 1)")]
    public void A_fault_that_takes_two_more_agents_is_not_overlooked(Type type, string formula)
    {
        var spec = new LinkedTrial(type, mostStates: 0).Product.Spec(formula);
        Assert.Equal(Outcome.Inconclusive, spec.Verify(new VerifyOptions { MaxAgents = 2 }).Outcome);
        Assert.Contains("with 3 agents", Assert.Throws<ModelException>(() => spec.Verify()).Message);
    }
}

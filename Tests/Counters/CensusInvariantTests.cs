using PiisDsl.Language.Models;

namespace PiisDsl.Tests.Counters;

/// <summary>What the censuses of a proof rule out. <see cref="Counting"/> tests that they allow real runs.</summary>
public class CensusInvariantTests
{
    [Fact]
    public void A_lone_agent_is_exactly_one()
    {
        var spec = SpinLock.Spinner.Model.Spec("AG !(exists i, j: i.inside && j.inside)");

        Assert.True(Allows(spec, [1], [0], [1], [0]));
        Assert.False(Allows(spec, [1], [1], [1], [0]));
        Assert.False(Allows(spec, [1], [0], [0], [0]));
    }

    // Each agent is its vote, and whether it leads.
    [Fact]
    public void Facts_rule_out_a_leader_without_a_majority()
    {
        var spec = Election.Server.Specs.OneLeader;

        Assert.True(Allows(spec, [0, 1], [null, 0], [0, 0], [0, 0], [null, 0]));
        Assert.False(Allows(spec, [0, 1], [null, 0], [0, 0], [null, 0], [null, 0]));
    }

    [Fact]
    public void A_reference_must_name_the_agent_that_its_census_does()
    {
        var spec = Faults.ForEachCopiesSomebody.Node.Model.Spec("AG (env.Moved -> env.Leader != null)");

        Assert.True(Allows(spec, [2, 0], [null, null], [1, 3], [null, null]));
        Assert.False(Allows(spec, [1, 0], [null, null], [1, 3], [null, null]));
        Assert.False(Allows(spec, [2, 0], [null, null], [2, 3], [null, null]));
    }

    static bool Allows(Specification spec, params long?[][] state)
    {
        var shape = spec.Model.TransitionSystem.Shape;
        var population = new Population(shape, [state.Length - (shape.Environment is null ? 0 : 1)]);
        return Counting.Prove(spec)!.Invariant.Allows(population, state);
    }
}

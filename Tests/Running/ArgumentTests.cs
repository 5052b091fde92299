using PiisDsl.Samples;

namespace PiisDsl.Tests.Running;

public sealed class ArgumentTests
{
    [Theory]
    [InlineData(1, "at least 2 agents")]
    [InlineData(-1, "at least 2 agents")]
    [InlineData(10_001, "at most 10,000 agents")]
    public void A_size_out_of_range_is_refused(int agents, string reason)
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>(() => Robot.Specs.KnowsOthersInGoal.Verify(agents));
        Assert.Equal("agents", error.ParamName);
        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void Counting_needs_an_agent() => Assert.Throws<ArgumentOutOfRangeException>(() => Robot.Model.CountStates(0));

    [Fact]
    public void A_split_has_one_number_for_each_template()
    {
        var spec = ReadersAndWriters.Specs.OneWriter;
        Assert.Contains("Reader and Writer", Assert.Throws<ArgumentException>(() => spec.Verify([3])).Message);
        Assert.Contains("at least 2 Writer agents", Assert.Throws<ArgumentOutOfRangeException>(() => spec.Verify([3, 1])).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => spec.Verify([int.MaxValue, int.MaxValue]));
        Assert.Contains("holds for n = 5 with 3 Reader and 2 Writer", spec.Verify([3, 2]).ToString());
    }

    [Fact]
    public void A_total_covers_every_split() => Assert.Equal(
        ReadersAndWriters.Model.CountStates([1, 2]) + ReadersAndWriters.Model.CountStates([2, 1]), ReadersAndWriters.Model.CountStates(3));

    [Fact]
    public void Limits_that_make_no_sense_are_refused()
    {
        (string, VerifyOptions)[] cases =
        [
            ("TimeLimit", new() { TimeLimit = TimeSpan.FromSeconds(-1) }),
            ("MemoryLimitMegabytes", new() { MemoryLimitMegabytes = 0 }),
            ("MaxLocalStates", new() { MaxLocalStates = 0 }),
            ("MaxAgents", new() { MaxAgents = 10_001 }),
            ("the spec needs 2 agents", new() { MaxAgents = 1 }),
        ];
        var spec = Robot.Specs.KnowsOthersInGoal;
        foreach (var (reason, options) in cases)
            Assert.Contains(reason, Assert.Throws<ArgumentOutOfRangeException>(() => spec.Verify(options)).Message);
    }

    [Fact]
    public void A_bad_formula_throws_where_it_is_made_and_points_at_the_place()
    {
        var model = Robot.Model;
        var error = Assert.Throws<SpecException>(() => model.Spec("forall i: AG i.Haltd"));
        Assert.Equal(15, error.Position);
        Assert.Contains("Halted", error.Message);
        Assert.EndsWith("(at position 15)\n  forall i: AG i.Haltd\n                 ^^^^^", error.Message);
    }
}

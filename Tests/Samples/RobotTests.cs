using System.Globalization;
using System.Numerics;
using PiisDsl.Samples;
using static System.Numerics.BigInteger;

namespace PiisDsl.Tests.Samples;

public class RobotTests
{
    [Theory]
    [InlineData(1, 31, 31)]
    [InlineData(2, 253, 201)]
    [InlineData(3, 2_053, 1_351)]
    public void Small_systems_have_the_known_number_of_states(int robots, int stayingPut, int blocking)
    {
        Assert.Equal(stayingPut, Robot.Model.CountStates(robots));
        Assert.Equal(blocking, BlockingRobot.Model.CountStates(robots));
    }

    [Theory]
    [InlineData(30, "8.48051e28", "1.26092e27")]
    [InlineData(60, "3.59402e57", "1.53300e54")]
    public void Large_systems_have_the_known_number_of_states(int robots, string stayingPut, string blocking)
    {
        Assert.Equal(stayingPut, Rounded(Robot.Model.CountStates(robots)));
        Assert.Equal(blocking, Rounded(BlockingRobot.Model.CountStates(robots)));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(30)]
    [InlineData(60)]
    [InlineData(90)]
    public void Counts_are_exact(int n) =>
        Assert.Equal((2 * Pow(9, n)) + Pow(7, n) + Pow(6, n) + Pow(4, n) - Pow(3, n) - 1, Robot.Model.CountStates(n));

    [Fact]
    public void Ninety_robots_get_the_verdicts_of_the_cutoff()
    {
        Assert.Equal(Outcome.Holds, Robot.Specs.KnowsOthersInGoal.Verify(agents: 90).Outcome);
        Assert.Equal(Outcome.Holds, BlockingRobot.Specs.KnowsOthersInGoal.Verify(agents: 90).Outcome);
    }

    [Fact]
    public void A_blocking_robot_halts_alone_but_not_in_company()
    {
        Assert.Equal(Outcome.Holds, BlockingRobot.Specs.EventuallyHalts.Verify(agents: 1).Outcome);
        Assert.Equal(Outcome.Fails, BlockingRobot.Specs.EventuallyHalts.Verify(agents: 2).Outcome);
    }

    static string Rounded(BigInteger count) => ((double)count).ToString("0.00000e0", CultureInfo.InvariantCulture);
}

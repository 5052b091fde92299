using PiisDsl.Benchmarks.Harness;
using PiisDsl.Samples;

namespace PiisDsl.Benchmarks.Suites;

internal static class RobotSuite
{
    public static void Run(Comparison comparison)
    {
        var few = comparison.Ours("20 robots", Verify(20));
        comparison.Peer("MCMAS", few, () => Peers.Mcmas(comparison, () => Peers.RobotIspl(20)));

        var many = comparison.Ours("300 robots", Verify(300));
        comparison.Peer("BuDDy", many, () => Peers.Buddy(comparison, "robot_buddy", ReadAnswer, "300"));

        // The count is 2·9ⁿ but for terms that vanish at this size.
        var most = comparison.Ours("3,000 robots", Verify(3000), FirstCall.Answer(holds: true, 1 + (3000 * Math.Log2(9))));
        Comparison.Growth("3,000 robots / 300", most, many);
    }

    static Measurement Verify(int robots) => FirstCall.Measure(typeof(Robot), nameof(Robot.Specs.KnowsOthersInGoal), robots);

    static string ReadAnswer(string output) =>
        FirstCall.Answer(output.Contains("holds", StringComparison.Ordinal), Peers.NumberAfter("log2-states", output));
}

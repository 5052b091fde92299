using PiisDsl.Benchmarks.Harness;
using PiisDsl.Benchmarks.Models;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>No cryptographer ever knows of another that it paid: one knowledge operator for each ordered pair.</summary>
internal static class AnonymitySuite
{
    /// <summary>About as many as MCMAS manages in a minute.</summary>
    const int Few = 19;
    const int Many = 60;

    public static void Run(Comparison comparison)
    {
        var few = comparison.Ours($"{Few} cryptographers", Verify(Few), Expected(Few));
        comparison.Peer("MCMAS", few, () => Peers.Mcmas(comparison, () => Peers.CryptographersIspl(Few)));
        comparison.Ours($"{Many} cryptographers", Verify(Many), Expected(Many));
    }

    static Measurement Verify(int diners) => FirstCall.Measure(typeof(Diner), nameof(Diner.Specs.Anonymous), diners);

    // One diner or none has paid, the coins fall in any way, and any diners have spoken or the result is out.
    static string Expected(int diners) =>
        FirstCall.Answer(holds: true, Math.Log2(diners + 1) + diners + Math.Log2(Math.Pow(2, diners) + 1));
}

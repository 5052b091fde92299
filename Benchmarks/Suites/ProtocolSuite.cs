using PiisDsl.Benchmarks.Harness;
using PiisDsl.Benchmarks.Models;
using PiisDsl.Samples;

namespace PiisDsl.Benchmarks.Suites;

internal static class ProtocolSuite
{
    public static void Run(Comparison comparison)
    {
        Compare(comparison, typeof(Mesi), 100);
        Compare(comparison, typeof(GermanWithHandlers), 6);
    }

    static void Compare(Comparison comparison, Type template, int agents)
    {
        var spec = FirstCall.GetterOfModel(template)().Specs[0];
        var ours = comparison.Ours($"{spec}, {agents} agents", FirstCall.Measure(template, spec.Name, agents));
        comparison.Peer("MCMAS", ours, () => Peers.Mcmas(comparison, () => spec.ToIspl(agents)));
    }
}

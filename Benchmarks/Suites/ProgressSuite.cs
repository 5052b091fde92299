using PiisDsl.Benchmarks.Harness;
using PiisDsl.Samples;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>The models whose proofs count agents. Each spec is the first verification of its process, for every size.</summary>
internal static class ProgressSuite
{
    static readonly Type[] Templates =
    [
        typeof(Election.Server),
        typeof(OneEach.Visitor),
        typeof(SpinLock.Spinner),
        typeof(SpinLock.LuckySpinner),
        typeof(LazyInitialiser),
        typeof(CircuitBreaker),
        typeof(SenseBarrier),
        typeof(MajorityElection),
        typeof(Dragon),
    ];

    public static void Run(Comparison comparison)
    {
        foreach (var template in Templates)
        {
            foreach (var spec in FirstCall.GetterOfModel(template)().Specs)
                comparison.Ours($"{spec}, every n", FirstCall.Measure(template, spec.Name, agents: 0), $"{spec.Expect}");
        }
    }
}

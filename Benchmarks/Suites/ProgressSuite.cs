using PiisDsl.Benchmarks.Harness;
using PiisDsl.Samples;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>The models whose proofs count agents.</summary>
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

    public static void Run(Comparison comparison) => FirstCall.MeasureSpecs(Templates, comparison);
}

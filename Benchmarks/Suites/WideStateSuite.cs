using PiisDsl.Benchmarks.Harness;
using PiisDsl.Benchmarks.Models;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>An environment of plain bytes, whose states no table could list.</summary>
internal static class WideStateSuite
{
    public static void Run(Comparison comparison)
    {
        var few = Measure(comparison, "A lock around 4 bytes", typeof(NarrowClerk));
        var many = Measure(comparison, "A lock around 40 bytes", typeof(WideClerk));
        Comparison.Growth("40 bytes / 4", many, few);
    }

    static Measurement Measure(Comparison comparison, string work, Type template) =>
        comparison.Ours(work, FirstCall.Measure(template, "Exclusive", 0), nameof(Outcome.Holds));
}

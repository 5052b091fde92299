using PiisDsl.Benchmarks.Harness;
using PiisDsl.Benchmarks.Models;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>Templates with many local states, in two shapes: several small fields, and one long counter.</summary>
internal static class TableSuite
{
    public static void Run(Comparison comparison)
    {
        Compare(comparison, "Four fields", typeof(SmallCourier), typeof(LargeCourier));
        Compare(comparison, "One counter", typeof(ShortRunner), typeof(LongRunner));
    }

    static void Compare(Comparison comparison, string shape, Type small, Type large)
    {
        var smaller = comparison.Ours($"{shape}, 100,000 local states", FirstCall.Measure(small, "Knows", 0), nameof(Outcome.Holds));
        var larger = comparison.Ours($"{shape}, 1,000,000 local states", FirstCall.Measure(large, "Knows", 0), nameof(Outcome.Holds));
        Comparison.Growth($"{shape}, 1,000,000 / 100,000", larger, smaller);
    }
}

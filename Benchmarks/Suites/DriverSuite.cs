using System.Diagnostics;
using PiisDsl.Benchmarks.Harness;
using PiisDsl.Benchmarks.Models;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>The calls a second of synchronous drivers, each as the first check of a process, with all the work on the model.</summary>
internal static class DriverSuite
{
    public static void Run(Comparison comparison)
    {
        Compare(comparison, "Driver, a model that it covers", agents: 4);
        Compare(comparison, "Driver, a model in which most states are new", agents: 8);
    }

    public static Measurement RunInChild(string[] arguments)
    {
        long start = Stopwatch.GetTimestamp();
        (arguments[0] == "4" ? Conformance.CheckAsync<SmallLibraryDriver>() : Conformance.CheckAsync<LargeLibraryDriver>()).Wait();
        return new Measurement($"{LibraryDriver.Calls} calls", Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    static void Compare(Comparison comparison, string work, int agents)
    {
        var ours = comparison.Ours($"{work}, {agents} agents", Child.Measure(nameof(DriverSuite), agents));
        Comparison.Ratio("Calls a second", int.Parse(ours.Answer!.Split(' ')[0], null) / ours.Seconds);
    }
}

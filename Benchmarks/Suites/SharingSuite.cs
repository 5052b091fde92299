using System.Diagnostics;
using PiisDsl.Benchmarks.Harness;
using PiisDsl.Samples;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>One spec and then ten on a large system, each time of a new model in a warm process.</summary>
internal static class SharingSuite
{
    const int Agents = 10;
    const int Specs = 10;

    public static void Run(Comparison comparison)
    {
        var one = comparison.Ours($"German, {Agents} agents, one spec", Child.Measure(nameof(SharingSuite), 1), nameof(Outcome.Holds));
        var all = comparison.Ours($"German, {Agents} agents, ten specs", Child.Measure(nameof(SharingSuite), Specs), nameof(Outcome.Holds));
        Comparison.Growth("Ten specs / one", all, one);
    }

    public static Measurement RunInChild(string[] arguments)
    {
        for (var warmUp = Stopwatch.StartNew(); warmUp.ElapsedMilliseconds < 1000;)
            Verify(specs: 2, agents: 4);
        long start = Stopwatch.GetTimestamp();
        var outcome = Verify(int.Parse(arguments[0], null), Agents);
        return new Measurement($"{outcome}", Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    // The declared specs take turns, as nothing of a spec is kept but the model's reachable states.
    static Outcome Verify(int specs, int agents)
    {
        var model = new Model(German.Model.Definition);
        return Enumerable.Range(0, specs).Max(index => model.Spec(model.Specs[index % model.Specs.Count].Formula).Verify(agents).Outcome);
    }
}

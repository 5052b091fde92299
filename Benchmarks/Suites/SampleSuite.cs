using System.Diagnostics;
using PiisDsl.Benchmarks.Harness;
using PiisDsl.Samples;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>The slowest spec of each sample, for every size, in a warm process. Each run has a new model.</summary>
internal static class SampleSuite
{
    const int Runs = 7;
    const string AsExpected = "every outcome as expected";

    public static void Run(Comparison comparison)
    {
        var samples = typeof(Robot).Assembly.GetTypes()
            .Where(type => type.Namespace == typeof(Robot).Namespace && type.IsDefined(typeof(SpecAttribute), inherit: false))
            .OrderBy(type => type.Name, StringComparer.Ordinal);
        foreach (var sample in samples)
            comparison.Ours($"{sample.Name}, every n, slowest spec", Child.Measure(nameof(SampleSuite), sample.FullName!), AsExpected);
    }

    public static Measurement RunInChild(string[] arguments)
    {
        var model = FirstCall.GetterOfModel(Type.GetType(arguments[0], throwOnError: true)!)();
        var specs = Enumerable.Range(0, model.Specs.Count).ToList();
        bool areAsExpected = true;
        for (var warmUp = Stopwatch.StartNew(); warmUp.ElapsedMilliseconds < 500;)
            specs.ForEach(spec => Time(spec));
        double slowest = specs.Max(spec => Enumerable.Range(0, Runs).Select(_ => Time(spec)).Order().ElementAt(Runs / 2));
        return new Measurement(areAsExpected ? AsExpected : "an unexpected outcome", slowest);

        double Time(int index)
        {
            long start = Stopwatch.GetTimestamp();
            var spec = new Model(model.Definition).Specs[index];
            areAsExpected &= spec.Verify().Outcome == spec.Expect;
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
    }
}

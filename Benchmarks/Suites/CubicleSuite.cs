using System.Diagnostics;
using System.Reflection;
using PiisDsl.Benchmarks.Harness;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>
/// Cubicle's own benchmarks, translated. Ours is the first call on each model, with all its specs, in a process that has verified other
/// models. Cubicle is timed as a process.
/// </summary>
internal static class CubicleSuite
{
    const double WarmUpSeconds = 2;

    // Samples that between them use references, agent parameters, initial methods and a topology, and one that fails.
    static readonly Model[] WarmUpModels =
        [Samples.German.Model, Samples.Moesi.Model, Samples.TokenRing.Model, Samples.Szymanski.Model, Samples.GermanWithEarlyGrant.Model];

    public static void Run(Comparison comparison)
    {
        if (Cubicle.Translate(comparison) is not { } assembly)
            return;

        var ratios = new List<double>();
        foreach (var (name, known) in Cubicle.KnownAnswers())
        {
            var ours = comparison.Ours(name, Child.Measure(nameof(CubicleSuite), assembly, name));
            if (known.Options is null)
                continue;
            var peer = Cubicle.Measure(name, known.Options);
            comparison.Peer("Cubicle", ours, () => known.Remark is null ? peer : peer with { Answer = known.Outcome });
            ratios.Add(peer.Seconds / ours.Seconds);
        }

        Comparison.Ratio($"Geometric mean of {ratios.Count} files", Math.Exp(ratios.Average(Math.Log)));
        Comparison.Ratio($"Least, with {ratios.Count(ratio => ratio < 1)} files below 1", ratios.Min());
    }

    public static Measurement RunInChild(string[] arguments)
    {
        string name = arguments[1];
        var getModel = FirstCall.GetterOfModel(Assembly.LoadFrom(arguments[0]).GetType(Cubicle.TypeOf(name), throwOnError: true)!);
        WarmUp();

        long start = Stopwatch.GetTimestamp();
        var outcome = Decide(getModel());
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        long[] counts = Cubicle.KnownAnswers()[name].StateCounts;
        bool countsAgree = counts.Index().All(count => getModel().CountStates(count.Index + 1) == count.Item);
        return new Measurement(countsAgree ? $"{outcome}" : "wrong state counts", seconds);
    }

    /// <summary>A file is unsafe as soon as one of its specs fails, and undecided as soon as one is.</summary>
    static Outcome Decide(Model model)
    {
        var options = new VerifyOptions { TimeLimit = TimeSpan.FromSeconds(30) };
        return model.Specs.Select(spec => spec.Verify(options).Outcome).FirstOrDefault(outcome => outcome != Outcome.Holds, Outcome.Holds);
    }

    static void WarmUp()
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < WarmUpSeconds;)
        {
            foreach (var model in WarmUpModels)
            {
                Decide(new Model(model.Definition));
                new Model(model.Definition).Specs[0].Verify(new VerifyOptions { PrefersLemmas = true });
            }
        }
    }
}

using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Reflection;

namespace PiisDsl.Benchmarks.Harness;

/// <summary>The first verification in a process. The clock starts before the model is made, so loading and JIT time count.</summary>
internal static class FirstCall
{
    /// <param name="agents">0 for every size.</param>
    public static Measurement Measure(Type template, string spec, int agents) =>
        Child.Measure(nameof(FirstCall), template.FullName!, spec, agents);

    /// <summary>Each spec of some templates, for every size.</summary>
    public static void MeasureSpecs(Type[] templates, Comparison comparison)
    {
        foreach (var template in templates)
        {
            foreach (var spec in GetterOfModel(template)().Specs)
                comparison.Ours($"{spec}, every n", Measure(template, spec.Name, agents: 0), $"{spec.Expect}");
        }
    }

    public static Measurement Run(string[] arguments)
    {
        var getModel = GetterOfModel(Type.GetType(arguments[0], throwOnError: true)!);
        int agents = int.Parse(arguments[2], CultureInfo.InvariantCulture);

        long start = Stopwatch.GetTimestamp();
        var model = getModel();
        var spec = model.Specs.First(spec => spec.Name == arguments[1]);
        var verdict = agents == 0 ? spec.Verify() : spec.Verify(agents);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        bool countsStates = agents != 0 && verdict.Outcome == Outcome.Holds;
        string answer = countsStates ? Answer(holds: true, BigInteger.Log(model.CountStates(agents), 2)) : $"{verdict.Outcome}";
        return new Measurement(answer, seconds);
    }

    public static Func<Model> GetterOfModel(Type type) =>
        type.GetProperty("Model", BindingFlags.Public | BindingFlags.Static)!.GetMethod!.CreateDelegate<Func<Model>>();

    /// <summary>The peers count states in floating point, so counts are compared by their logarithms.</summary>
    public static string Answer(bool holds, double log2States) => $"{(holds ? Outcome.Holds : Outcome.Fails)}, 2^{log2States:0.000} states";
}

using System.Diagnostics;
using System.Text.Json;
using PiisDsl.Benchmarks.Suites;

namespace PiisDsl.Benchmarks.Harness;

/// <summary>Runs one piece of work in a new process of this program, so that nothing is warm and its peak memory is its own.</summary>
internal static class Child
{
    public const string Flag = "--child";

    const int OrdinaryStackBytes = 1 << 20;

    public static Measurement Measure(string work, params object[] arguments) => Measurement.Median(() => MeasureOnce(work, arguments));

    public static void Run(string work, string[] arguments)
    {
        Func<string[], Measurement> run = work switch
        {
            nameof(FirstCall) => FirstCall.Run,
            nameof(CubicleSuite) => CubicleSuite.RunInChild,
            nameof(SharingSuite) => SharingSuite.RunInChild,
            nameof(DriverSuite) => DriverSuite.RunInChild,
            nameof(KernelSuite) => KernelSuite.RunInChild,
            nameof(SampleSuite) => SampleSuite.RunInChild,
            nameof(GeneratorSuite) => GeneratorSuite.RunInChild,
            _ => throw new ArgumentException($"There is no work '{work}'.", nameof(work)),
        };
        Measurement? measurement = null;
        var thread = new Thread(() => measurement = run(arguments), OrdinaryStackBytes);
        thread.Start();
        thread.Join();
        Console.Write(JsonSerializer.Serialize(measurement! with { PeakBytes = Process.GetCurrentProcess().PeakWorkingSet64 }));
    }

    static Measurement MeasureOnce(string work, object[] arguments)
    {
        string[] words = [typeof(Child).Assembly.Location, Flag, work, .. arguments.Select(argument => $"{argument}")];
        var result = Processes.Run("dotnet", words);
        return result.Output is null
            ? new Measurement(null, result.Seconds, result.PeakBytes)
            : JsonSerializer.Deserialize<Measurement>(result.Output)!;
    }
}

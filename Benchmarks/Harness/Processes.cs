using System.Diagnostics;

namespace PiisDsl.Benchmarks.Harness;

/// <param name="Output">Null if the process was stopped at the time limit.</param>
internal sealed record ProcessResult(string? Output, double Seconds, long PeakBytes);

internal static class Processes
{
    public static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(120);

    const int SampleMilliseconds = 20;

    public static ProcessResult Run(string program, params string[] arguments) => Run(program, arguments, mustSucceed: true);

    public static ProcessResult RunWithAnyCode(string program, params string[] arguments) => Run(program, arguments, mustSucceed: false);

    /// <summary>Runs a program to its end. Its peak memory is sampled, as the system forgets it when the process exits.</summary>
    static ProcessResult Run(string program, string[] arguments, bool mustSucceed)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        long peak = 0;
        while (!process.WaitForExit(SampleMilliseconds))
        {
            peak = Math.Max(peak, PeakOf(process));
            if (clock.Elapsed > TimeLimit)
            {
                process.Kill(entireProcessTree: true);
                return new ProcessResult(null, TimeLimit.TotalSeconds, peak);
            }
        }

        return process.ExitCode == 0 || !mustSucceed
            ? new ProcessResult(output.Result, clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException($"{program} ended with code {process.ExitCode}: {errors.Result}");
    }

    static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It exited since it was last seen running.
            return 0;
        }
    }
}

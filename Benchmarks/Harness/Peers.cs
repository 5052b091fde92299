using System.ComponentModel;
using System.Globalization;
using System.Text.RegularExpressions;

namespace PiisDsl.Benchmarks.Harness;

/// <summary>The native peers: programs on BuDDy, which time themselves, and MCMAS, which is timed as a process.</summary>
internal static class Peers
{
    const string McmasVariable = "PIISDSL_MCMAS";

    public static Measurement Buddy(Comparison comparison, string program, Func<string, string> readAnswer, params string[] arguments)
    {
        string binary = Path.Combine(comparison.Scratch.FullName, program);
        if (!File.Exists(binary))
            Need("needs g++ and libbdd-dev", () => Processes.Run("g++", "-O3", PathOf($"{program}.cc"), "-lbdd", "-o", binary));
        return Measurement.Median(() => Processes.Run(binary, arguments) is var result && result.Output is { } output
            ? new Measurement(readAnswer(output), NumberAfter("seconds", output), result.PeakBytes)
            : new Measurement(null, result.Seconds, result.PeakBytes));
    }

    public static Measurement Mcmas(Comparison comparison, Func<string> ispl)
    {
        string binary = Environment.GetEnvironmentVariable(McmasVariable)
            ?? throw new MissingPeerException($"set {McmasVariable} to the binary");
        string file = Path.Combine(comparison.Scratch.FullName, "model.ispl");
        File.WriteAllText(file, ispl());
        return Measurement.Median(() =>
        {
            var (output, seconds, peak) = Processes.Run(binary, "-d", "1", "-e", "3", file);
            return new Measurement(output is null ? null : AnswerIn(output), seconds, peak);
        });

        static string AnswerIn(string output) =>
            FirstCall.Answer(output.Contains("is TRUE", StringComparison.Ordinal), Math.Log2(NumberAfter("reachable states =", output)));
    }

    public static string RobotIspl(int robots) =>
        Need("needs python3", () => Processes.Run("python3", PathOf("robot_ispl.py"), $"{robots}")).Output!;

    public static string CryptographersIspl(int diners) =>
        Need("needs python3", () => Processes.Run("python3", PathOf("cryptographers_ispl.py"), $"{diners}")).Output!;

    public static double NumberAfter(string label, string output) => Regex.Match(output, $@"{label} ([-+.e\d]+)") is { Success: true } match
        ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
        : throw new InvalidOperationException($"A peer did not print '{label}':\n{output}");

    public static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "Peers", file);

    static ProcessResult Need(string need, Func<ProcessResult> run)
    {
        try
        {
            return run();
        }
        catch (Exception exception) when (exception is Win32Exception or InvalidOperationException)
        {
            throw new MissingPeerException(need);
        }
    }
}

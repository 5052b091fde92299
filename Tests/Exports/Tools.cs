using System.Diagnostics;

namespace PiisDsl.Tests.Exports;

/// <summary>The programs that read exports. A test that needs a missing one is skipped.</summary>
internal static class Tools
{
    public static string? Dot { get; } = Find("dot");

    public static string? Mcmas { get; } = Environment.GetEnvironmentVariable("PIISDSL_MCMAS") is { Length: > 0 } path ? path : null;

    public static string? WhyNoDot => Dot is null ? "Graphviz's dot is not on the PATH." : null;

    public static string? WhyNoMcmas => Mcmas is null ? "Set PIISDSL_MCMAS to the path of an MCMAS 1.3 binary." : null;

    public static string? Find(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program))
        .FirstOrDefault(File.Exists);

    /// <summary>Runs a program on a file with the given text, and returns what it prints. It must not complain.</summary>
    public static string Run(string program, string input, params string[] options)
    {
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllText(file, input);
            var start = new ProcessStartInfo(program, [.. options, file]) { RedirectStandardOutput = true, RedirectStandardError = true };
            using var process = Process.Start(start)!;
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
            using var watchdog = patience.Token.Register(process.Kill);
            string complaints = "";
            process.ErrorDataReceived += (_, line) => complaints += line.Data;
            process.BeginErrorReadLine();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            Assert.True(process.ExitCode == 0 && complaints.Length == 0, $"Exit code {process.ExitCode}: {complaints}\n{output}\n{input}");
            return output;
        }
        finally
        {
            File.Delete(file);
        }
    }
}

public sealed class DotFactAttribute : FactAttribute
{
    public DotFactAttribute() => Skip = Tools.WhyNoDot;
}

public sealed class DotTheoryAttribute : TheoryAttribute
{
    public DotTheoryAttribute() => Skip = Tools.WhyNoDot;
}

public sealed class McmasTheoryAttribute : TheoryAttribute
{
    public McmasTheoryAttribute() => Skip = Tools.WhyNoMcmas;
}

using System.ComponentModel;
using System.Security.Cryptography;
using System.Text;
using PiisDsl.Language;
using PiisDsl.Reports.Html;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. The body of a generated test.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SpecTest
{
    /// <summary>The same for a test framework that takes no attachments.</summary>
    public static string? Run(Specification spec, Action<string> output, Action<string> progress, CancellationToken cancellation) =>
        Run(spec, output, progress, attach: _ => { }, cancellation);

    /// <summary>Verifies a spec for every size. Returns null if the outcome is the expected one, or else the failure message.</summary>
    /// <param name="spec">The spec.</param>
    /// <param name="output">Gets the report of a test that passes.</param>
    /// <param name="progress">Gets a line every few seconds while the work lasts, on another thread.</param>
    /// <param name="attach">Gets the path of the page of a test that fails.</param>
    /// <param name="cancellation">The test runner's token.</param>
    public static string? Run(
        Specification spec, Action<string> output, Action<string> progress, Action<string> attach, CancellationToken cancellation)
    {
        var verdict = spec.Verify(OptionsOf($"{spec}", progress, cancellation));
        if (verdict.Outcome != spec.Expect)
        {
            string surprise = spec.Expect == Outcome.Holds ? "" : $"Expected Outcome.{spec.Expect}, but ";
            string content = spec.Formula + verdict.Conclusion.Claim + verdict.Counterexample;
            string whereabouts = SavePage($"{spec}", content, verdict.ToHtml(), attach);
            return $"{surprise}{verdict}\n\n{whereabouts}";
        }

        output(spec.Expect == Outcome.Holds ? verdict.ToString() : $"As expected, {verdict}");
        return null;
    }

    /// <summary>The same for a driver, and a test framework that takes no attachments.</summary>
    public static string? Run(Type driver, Action<string> output, Action<string> progress, CancellationToken cancellation) =>
        Run(driver, output, progress, attach: _ => { }, cancellation);

    /// <summary>The same for a driver.</summary>
    public static string? Run(
        Type driver, Action<string> output, Action<string> progress, Action<string> attach, CancellationToken cancellation)
    {
        // The thread pool makes up for a thread of its own that waits for a task.
        var report = DriverDefinition.Of(driver).CheckAsync(OptionsOf(driver.Name, progress, cancellation)).GetAwaiter().GetResult();
        if (!report.IsExpected)
            return $"{report.Complaint}\n\n{SavePage(driver.Name, driver.FullName!, new DriverPage(report).Write(), attach)}";
        output(report.Confirmation);
        return null;
    }

    static VerifyOptions OptionsOf(string subject, Action<string> progress, CancellationToken cancellation) =>
        new() { CancellationToken = cancellation, Progress = new ProgressLines(subject, progress) };

    static string SavePage(string name, string content, string page, Action<string> attach)
    {
        // Types in different namespaces can share a name, so the name alone could overwrite another test's page.
        string suffix = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(content)), 0, 3);
        string path = Path.Combine(AppContext.BaseDirectory, "verdicts", FileNames.Portable($"{name}-{suffix}.html"));
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, page);
            attach(path);
            return $"Open in a browser: {path}";
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return $"The report could not be saved as {path}: {exception.Message}";
        }
    }

    /// <summary>Stays quiet for work that ends soon.</summary>
    sealed class ProgressLines(string subject, Action<string> write) : IProgress<VerifyProgress>
    {
        static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

        TimeSpan next = Interval;

        public void Report(VerifyProgress value)
        {
            if (value.Elapsed < next)
                return;
            next = value.Elapsed + Interval;
            write($"{subject}: {value}");
        }
    }
}

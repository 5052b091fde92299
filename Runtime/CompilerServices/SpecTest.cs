using System.ComponentModel;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. The body of a generated test.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SpecTest
{
    /// <summary>Verifies a spec for every size. Returns null if the outcome is the expected one, or else the failure message.</summary>
    /// <param name="spec">The spec.</param>
    /// <param name="output">Gets the report of a test that passes.</param>
    /// <param name="progress">Gets a line every few seconds while the work lasts, on another thread.</param>
    /// <param name="cancellation">The test runner's token.</param>
    public static string? Run(Specification spec, Action<string> output, Action<string> progress, CancellationToken cancellation)
    {
        var verdict = spec.Verify(new VerifyOptions { CancellationToken = cancellation, Progress = new ProgressLines(spec, progress) });
        if (verdict.Outcome != spec.Expect)
            return spec.Expect == Outcome.Holds ? verdict.ToString() : $"Expected Outcome.{spec.Expect}, but {verdict}";
        output(spec.Expect == Outcome.Holds ? verdict.ToString() : $"As expected, {verdict}");
        return null;
    }

    /// <summary>Stays quiet for work that ends soon.</summary>
    sealed class ProgressLines(Specification spec, Action<string> write) : IProgress<VerifyProgress>
    {
        static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

        TimeSpan next = Interval;

        public void Report(VerifyProgress value)
        {
            if (value.Elapsed < next)
                return;
            next = value.Elapsed + Interval;
            write($"{spec}: {value}");
        }
    }
}

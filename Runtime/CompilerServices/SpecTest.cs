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
    public static string? Run(Specification spec, Action<string> output, Action<string> progress, CancellationToken cancellation) =>
        throw new NotImplementedException();
}

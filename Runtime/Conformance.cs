using PiisDsl.CompilerServices;

namespace PiisDsl;

/// <summary>Holds real code against a model.</summary>
public static class Conformance
{
    /// <summary>Does what the generated test of a driver does, and throws unless the outcome is its <c>Expect</c>.</summary>
    /// <typeparam name="TDriver">A class with <see cref="DriverAttribute"/>.</typeparam>
    /// <param name="options">Cancellation, progress, and the limits on time and memory.</param>
    /// <returns>The report that a person reads.</returns>
    /// <exception cref="Exception">The outcome is another one. The message is the report.</exception>
    /// <exception cref="ModelException">The model can reach a fault, or the driver does not fit it.</exception>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static async Task<string> CheckAsync<TDriver>(VerifyOptions? options = null)
    {
        var report = await DriverDefinition.Of(typeof(TDriver)).CheckAsync(options).ConfigureAwait(false);
        return report.IsExpected ? report.Confirmation : throw new VerdictException(report.Complaint);
    }
}

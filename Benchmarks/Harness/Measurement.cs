namespace PiisDsl.Benchmarks.Harness;

/// <param name="Answer">What was computed, in a form that every tool's output is brought to. Null if the tool ran out of time.</param>
internal sealed record Measurement(string? Answer, double Seconds, long PeakBytes = 0)
{
    public string Time => (Answer is null ? "over " : "") + (Seconds < 1 ? $"{Seconds * 1000:0.#} ms" : $"{Seconds:0.##} s");

    public string Memory => PeakBytes == 0 ? "" : $"{PeakBytes >> 20} MiB";

    /// <summary>The run with the median time among three, or the first alone if it is slow.</summary>
    public static Measurement Median(Func<Measurement> run)
    {
        var first = run();
        return first.Seconds > 20 ? first : new[] { first, run(), run() }.OrderBy(measurement => measurement.Seconds).ElementAt(1);
    }
}

using System.Runtime.InteropServices;

namespace PiisDsl.Benchmarks.Harness;

/// <summary>Prints the results as a Markdown table while they come in, and checks that the tools agree.</summary>
internal sealed class Comparison : IDisposable
{
    public Comparison()
    {
        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores\n");
        Row("Work", "Tool", "Time", "Peak memory", "Time / ours", "Answer");
        Row("---", "---", "---", "---", "---", "---");
    }

    public DirectoryInfo Scratch { get; } = Directory.CreateTempSubdirectory("piisdsl-benchmarks-");

    public bool AllAgree { get; private set; } = true;

    /// <param name="expected">The right answer, for work that no peer does.</param>
    public Measurement Ours(string work, Measurement ours, string? expected = null)
    {
        Row(work, "PiisDsl", ours.Time, ours.Memory, "", Check(ours.Answer, expected ?? ours.Answer));
        return ours;
    }

    /// <summary>Adds a peer's result for the work above. A peer that is not installed is named with what it lacks.</summary>
    public void Peer(string name, Measurement ours, Func<Measurement> measure)
    {
        try
        {
            var peer = measure();
            string ratio = $"{(peer.Answer is null ? "over " : "")}{peer.Seconds / ours.Seconds:0.0}";
            Row("", name, peer.Time, peer.Memory, ratio, peer.Answer is null ? "not finished" : Check(peer.Answer, ours.Answer));
        }
        catch (MissingPeerException missing)
        {
            Row("", name, "", "", "", $"skipped: {missing.Message}");
        }
    }

    public static void Growth(string work, Measurement larger, Measurement smaller) => Ratio(work, larger.Seconds / smaller.Seconds);

    public static void Ratio(string work, double ratio) => Row(work, "", "", "", $"{ratio:0.0}", "");

    public static void Skipped(string work, string need) => Row(work, "", "", "", "", $"skipped: {need}");

    public void Dispose() => Scratch.Delete(recursive: true);

    static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    string Check(string? answer, string? expected)
    {
        bool agrees = answer is not null && answer == expected;
        AllAgree &= agrees;
        return agrees ? answer! : $"{answer ?? "not finished"}: DISAGREES with {expected}";
    }
}

internal sealed class MissingPeerException(string need) : Exception(need);

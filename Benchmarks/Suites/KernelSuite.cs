using System.Diagnostics;
using System.Globalization;
using PiisDsl.Benchmarks.Harness;
using PiisDsl.Benchmarks.Kernel;

namespace PiisDsl.Benchmarks.Suites;

/// <summary>Three BDD kernels on the same sequences of operations. Peers/kernel_buddy.cc holds them for BuDDy.</summary>
internal static class KernelSuite
{
    const string Queens = "queens";
    const string Peer = "DecisionDiagrams";

    public static void Run(Comparison comparison)
    {
        Compare(comparison, "Kernel, 11 queens", Queens, 11);
        Compare(comparison, "Kernel, images in a scheduler of 150 cyclers", "scheduler", 150);
    }

    public static Measurement RunInChild(string[] arguments)
    {
        int size = int.Parse(arguments[2], CultureInfo.InvariantCulture);
        bool isQueens = arguments[1] == Queens;
        int variables = isQueens ? size * size : Problems.VariablesPerCycler * size;
        long start = Stopwatch.GetTimestamp();
        using var ours = arguments[0] == Peer ? null : new OurKernel(variables);
        double count = ours is null ? Solve(new DecisionDiagramsKernel(variables)) : Solve(ours);
        return new Measurement(Answer(Math.Log2(count)), Stopwatch.GetElapsedTime(start).TotalSeconds);

        double Solve<T>(IKernel<T> kernel) => isQueens ? Problems.Queens(kernel, size) : Problems.Scheduler(kernel, size);
    }

    static void Compare(Comparison comparison, string work, string problem, int size)
    {
        var ours = comparison.Ours(work, Child.Measure(nameof(KernelSuite), "ours", problem, size));
        comparison.Peer("BuDDy", ours, () => Peers.Buddy(comparison, "kernel_buddy", AnswerOfBuddy, problem, $"{size}"));
        comparison.Peer(Peer, ours, () => Child.Measure(nameof(KernelSuite), Peer, problem, size));
    }

    static string AnswerOfBuddy(string output) => Answer(Peers.NumberAfter("log2-count", output));

    static string Answer(double log2Count) => $"2^{log2Count:0.0000} assignments";
}

using Microsoft.CodeAnalysis;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>Runs many small actions once each, lowered and compiled, and names all that differ.</summary>
internal static class ActionTrial
{
    /// <param name="members">What the actions use. They tell what they have seen with <c>Mix</c>.</param>
    /// <returns>The bodies that are left to the real methods, wholly or for some arguments.</returns>
    public static List<string> AssertAgree(string members, string parameters, IReadOnlyList<string> bodies, OptimizationLevel level)
    {
        var actions = bodies.Select((body, index) =>
            $"[Async(When = nameof(isFresh))] {ReturnTypeOf(body)} Act{index}_({parameters}) {{ isFresh = false; {body} }}");
        var compilation = Subject.Compile([$$"""
            using System.Threading.Tasks;
            [Template] partial class Agent
            {
                [Between(0, uint.MaxValue)] uint hash;
                bool isFresh = true;
                void Mix(long? value) => hash = unchecked(hash * 31 + (uint)(value ?? 77));
                {{members}}
                {{string.Join("\n", actions)}}
            }
            """]);
        var assembly = Subject.Load(compilation.WithOptions(compilation.Options.WithOptimizationLevel(level)));
        var comparison = new StepComparison(Subject.ModelIn(assembly, "Agent"));

        var wrong = Named(comparison.Differences(mostStates: 1).ToList());

        Assert.True(wrong.Count == 0, $"In {level}, these differ:\n{string.Join("\n", wrong)}");
        Assert.InRange(comparison.States, 2, int.MaxValue);
        return Named(comparison.GivenUp);

        static string ReturnTypeOf(string body) => body.Contains("await", StringComparison.Ordinal) ? "async Task" : "void";

        List<string> Named(List<string> reports) =>
            [.. bodies.Where((_, index) => reports.Exists(report => report.Contains($"Act{index}_", StringComparison.Ordinal)))];
    }
}

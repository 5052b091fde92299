using Microsoft.CodeAnalysis;
using PiisDsl.Tests.Properties;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Generator.Evaluation;

public sealed class RandomBodyTests(ITestOutputHelper output)
{
    const int TemplatesPerBatch = 6;

    // Each batch is one assembly. Set the variable for a longer search.
    static readonly int Batches = int.TryParse(Environment.GetEnvironmentVariable("PIISDSL_BODY_BATCHES"), out int count) ? count : 4;

    [Fact]
    public void Programs_compute_with_numbers_as_the_compiled_methods_do()
    {
        var comparisons = Enumerable.Range(0, Batches).SelectMany(CheckBatch).ToList();

        int calls = comparisons.Sum(comparison => comparison.Calls), faults = comparisons.Sum(comparison => comparison.Faults);
        var givenUp = comparisons.SelectMany(comparison => comparison.GivenUp).ToList();
        output.WriteLine($"{comparisons.Count} templates, {calls} calls, {faults} faults, {givenUp.Count} given up.");

        // Giving up agrees with anything, and a fault hides the values computed before it.
        Assert.InRange(givenUp.Count, 0, faults / 10);
        Assert.All(givenUp, reason => Assert.Matches("the least integer by -1|a cast that may throw", reason));
        Assert.InRange(faults, calls / 20, calls * 2 / 3);
    }

    static IEnumerable<StepComparison> CheckBatch(int batch)
    {
        var sources = Enumerable.Range(0, TemplatesPerBatch)
            .Select(index => new RandomTemplate(new Dice((uint)batch, (ulong)index)).Write($"Agent{index}")).ToList();
        var compilation = Subject.Compile([.. sources, RandomTemplate.SharedSource], checksOverflow: batch % 2 == 1);
        compilation = compilation.WithOptions(
            compilation.Options.WithOptimizationLevel(batch % 4 < 2 ? OptimizationLevel.Debug : OptimizationLevel.Release));
        var compiled = Subject.Load(compilation);

        for (int index = 0; index < sources.Count; index++)
        {
            var comparison = new StepComparison(Subject.ModelIn(compiled, $"Agent{index}"));
            string? difference = comparison.FindDifference(mostStates: 1);
            Assert.True(difference is null, $"Batch {batch}\n{difference}\n{sources[index]}");
            yield return comparison;
        }
    }
}

using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Evaluation;
using PiisDsl.Tests.Properties;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Generator.Evaluation;

public sealed class RandomBodyTests(ITestOutputHelper output)
{
    const int TemplatesPerBatch = 6;

    // Each batch is one assembly. Set the variable for a longer search.
    static readonly int Batches = int.TryParse(Environment.GetEnvironmentVariable("PIISDSL_BODY_BATCHES"), out int count) ? count : 4;

    [Fact]
    public void Evaluated_tables_equal_those_of_the_compiled_methods()
    {
        var differences = new List<string>();
        var evaluations = Enumerable.Range(0, Batches).SelectMany(batch => CheckBatch(batch, differences)).ToList();

        var declined = evaluations.Select(evaluation => evaluation.Fallback?.Reason).OfType<string>().ToList();
        var rows = evaluations.SelectMany(evaluation => evaluation.Tables?[0].Rows.SelectMany(routine => routine) ?? []).ToList();
        int faults = rows.Count(row => row.IsFault);
        output.WriteLine($"{evaluations.Count} templates, {rows.Count} calls, {faults} faults. Declined:\n{string.Join("\n", declined)}");
        Assert.True(differences.Count == 0, string.Join("\n\n", differences));

        // Declining agrees with anything, and a fault hides the values computed before it.
        Assert.InRange(declined.Count, 0, evaluations.Count / 10);
        Assert.All(declined, reason => Assert.Matches("the least integer by -1|a cast that may throw", reason));
        Assert.InRange(faults, rows.Count / 20, rows.Count * 2 / 3);
    }

    static IEnumerable<TableEvaluation> CheckBatch(int batch, List<string> differences)
    {
        var sources = Enumerable.Range(0, TemplatesPerBatch)
            .Select(index => new RandomTemplate(new Dice((uint)batch, (ulong)index)).Write($"Agent{index}")).ToList();
        var compilation = Subject.Compile([.. sources, RandomTemplate.SharedSource], checksOverflow: batch % 2 == 1);
        compilation = compilation.WithOptions(
            compilation.Options.WithOptimizationLevel(batch % 4 < 2 ? OptimizationLevel.Debug : OptimizationLevel.Release));
        var compiled = Subject.Load(compilation);

        for (int index = 0; index < sources.Count; index++)
        {
            var subject = new Subject(compilation, $"Agent{index}");
            var evaluation = subject.Evaluate();
            if (evaluation.Tables is { } tables && subject.FindDifference(tables, compiled) is { } difference)
                differences.Add($"Batch {batch}\n{difference}\n{sources[index]}");
            yield return evaluation;
        }
    }
}

using System.Reflection;
using Microsoft.CodeAnalysis;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Symbolic;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Generator.Evaluation;

public sealed class RandomBodyTests(ITestOutputHelper output)
{
    const int TemplatesPerBatch = 6;

    // Each batch is one assembly. Set the variable for a longer search.
    internal static readonly int Batches =
        int.TryParse(Environment.GetEnvironmentVariable("PIISDSL_BODY_BATCHES"), out int count) ? count : 4;

    // Of the symbolic evaluator's calls.
    long unfinished, finished;

    [Fact]
    public void Programs_compute_with_numbers_as_the_compiled_methods_do()
    {
        var comparisons = Enumerable.Range(0, Batches).SelectMany(CheckTemplates).ToList();

        int calls = comparisons.Sum(comparison => comparison.Calls), faults = comparisons.Sum(comparison => comparison.Faults);
        var givenUp = comparisons.SelectMany(comparison => comparison.GivenUp).ToList();
        output.WriteLine($"{comparisons.Count} templates, {calls} calls, {faults} faults, {givenUp.Count} given up.");

        // Giving up agrees with anything, and a fault hides the values computed before it.
        Assert.InRange(givenUp.Count, 0, faults / 10);
        Assert.All(givenUp, reason => Assert.Matches("the least integer by -1|a cast that may throw", reason));
        Assert.InRange(faults, calls / 20, calls * 2 / 3);
        Assert.InRange(unfinished, 0, finished / 10);
    }

    [Fact]
    public void Programs_treat_compound_state_and_other_agents_as_the_compiled_methods_do()
    {
        var comparisons = Enumerable.Range(0, (Batches + 1) / 2).SelectMany(CheckSystems).ToList();

        int calls = comparisons.Sum(comparison => comparison.Calls), faults = comparisons.Sum(comparison => comparison.Faults);
        var givenUp = comparisons.SelectMany(comparison => comparison.GivenUp).ToList();
        output.WriteLine($"{comparisons.Count} systems, {calls} calls, {faults} faults, {givenUp.Count} given up.");

        Assert.InRange(givenUp.Count, 0, calls / 100);
        Assert.All(givenUp, reason => Assert.EndsWith("a queue that holds more than its capacity", reason));
        Assert.InRange(faults, 1, calls / 4);
        Assert.InRange(unfinished, 0, finished / 10);
    }

    [Fact]
    public void Queries_call_their_functions_for_the_items_that_the_library_calls_them_for()
    {
        const int QueriesPerBatch = 50;
        var queries = new RandomQueries(new Dice(0, 0));
        string[] bodies = [.. Enumerable.Range(0, QueriesPerBatch * Batches).Select(_ => queries.Body()).Distinct()];

        var declined = bodies.Chunk(4 * QueriesPerBatch).SelectMany(some =>
            ActionTrial.AssertAgree(RandomQueries.Members, RandomQueries.Parameters, some, OptimizationLevel.Release));

        Assert.All(declined, body => Assert.Matches(@"all\.Sum\(\)|Changed", body));
    }

    IEnumerable<StepComparison> CheckSystems(int batch)
    {
        const int Systems = 3, States = 6;
        var sources = Enumerable.Range(0, Systems)
            .Select(index => new RandomSystem(new Dice((uint)batch, (ulong)index)).Write($"Linked{index}")).ToList();
        var compiled = Compile([.. sources, RandomSystem.SharedSource], batch);

        for (int index = 0; index < sources.Count; index++)
        {
            var model = Subject.ModelIn(compiled, $"Linked{index}.Net");
            int agents = model.Definition.Templates.Count == 1 ? 4 : 2;
            var comparison = new StepComparison(model, agents);
            comparison.AddRandomStates(new Dice((uint)batch, (ulong)index), States);
            string? difference = comparison.FindDifference(States) ?? FindSymbolicDifference(model, agents, batch, isDrawn: true);
            Assert.True(difference is null, $"Batch {batch}\n{difference}\n{sources[index]}");
            yield return comparison;
        }
    }

    string? FindSymbolicDifference(Model model, int agents, int batch, bool isDrawn) => Record.Exception(() =>
    {
        var comparison = new SymbolicComparison(model, agents, new Dice((uint)batch, 0));
        comparison.Compare(isDrawn);
        unfinished += comparison.Unfinished;
        finished += comparison.Outcomes.Values.Sum();
    })?.ToString();

    static Assembly Compile(string[] sources, int batch)
    {
        var compilation = Subject.Compile(sources, checksOverflow: batch % 4 is 1 or 2);
        var level = batch % 2 == 0 ? OptimizationLevel.Debug : OptimizationLevel.Release;
        return Subject.Load(compilation.WithOptions(compilation.Options.WithOptimizationLevel(level)));
    }

    IEnumerable<StepComparison> CheckTemplates(int batch)
    {
        var sources = Enumerable.Range(0, TemplatesPerBatch)
            .Select(index => new RandomTemplate(new Dice((uint)batch, (ulong)index)).Write($"Agent{index}")).ToList();
        var compiled = Compile([.. sources, RandomTemplate.SharedSource], batch);

        for (int index = 0; index < sources.Count; index++)
        {
            var model = Subject.ModelIn(compiled, $"Agent{index}");
            var comparison = new StepComparison(model);
            string? difference = comparison.FindDifference(mostStates: 1) ?? FindSymbolicDifference(model, 1, batch, isDrawn: false);
            Assert.True(difference is null, $"Batch {batch}\n{difference}\n{sources[index]}");
            yield return comparison;
        }
    }
}

using Microsoft.CodeAnalysis;
using PiisDsl.Tests.Generator.Evaluation;
using PiisDsl.Tests.Generator.Methods;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Symbolic;

namespace PiisDsl.Tests.Generator.Code;

public sealed class RandomOrdinaryCodeTests
{
    const int ModelsPerBatch = 4;

    // Each batch is one assembly. Set the variable for a longer search.
    static readonly int Batches = int.TryParse(Environment.GetEnvironmentVariable("PIISDSL_BODY_BATCHES"), out int count) ? count : 1;

    [Fact]
    public void Programs_throw_and_catch_as_the_compiled_methods_do() => ForEachModel(awaits: false, (model, dice) =>
    {
        const int States = 40;
        var comparison = new StepComparison(model);
        comparison.AddRandomStates(dice, States);

        Assert.Null(comparison.FindDifference(States));
        Assert.Empty(comparison.GivenUp);
        Assert.InRange(comparison.Faults, 0, comparison.Calls / 4);
        new SymbolicComparison(model, 1, dice).Compare(isDrawn: true);
    });

    [Fact]
    public void They_do_so_across_awaits() => ForEachModel(awaits: true, (model, _) =>
        Assert.InRange(Walk.AssertFollowsProgram(model, agents: 2), 2, int.MaxValue));

    static void ForEachModel(bool awaits, Action<Model, Dice> check)
    {
        for (uint batch = 0; batch < Batches; batch++)
        {
            var sources = Enumerable.Range(0, ModelsPerBatch)
                .Select(index => new RandomOrdinaryCode(new Dice(batch, (ulong)index), awaits).Write($"Case{index}")).ToList();
            var compilation = Subject.Compile(sources);
            var level = batch % 2 == 0 ? OptimizationLevel.Release : OptimizationLevel.Debug;
            var assembly = Subject.Load(compilation.WithOptions(compilation.Options.WithOptimizationLevel(level)));
            foreach (var (index, source) in sources.Index())
            {
                var failure = Record.Exception(() => check(Subject.ModelIn(assembly, $"Case{index}.Agent"), new Dice(batch, 0)));
                Assert.True(failure is null, $"Batch {batch}\n{failure}\n{source}");
            }
        }
    }
}

using PiisDsl.Tests.Counters;
using PiisDsl.Tests.Faults.StarvedByOwnAction;
using PiisDsl.Tests.Generator;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Reference.Objects;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Reference;

/// <summary>An async method that has started is a fairness unit of its own, in every method of checking.</summary>
public class MethodFairnessTests(ITestOutputHelper output)
{
    const int Models = 14;
    const int QuestionsPerModel = 8;
    const int MostAgents = 2;

    [Fact]
    public void Other_actions_can_keep_a_method_from_starting_but_not_from_going_on()
    {
        Assert.Contains("holds for every n >= 1 (cutoff 1", Caller.Specs.Leaves.Verify().ToString());
        Assert.Equal(Outcome.Fails, Caller.Specs.Enters.Verify().Outcome);
        Assert.All(Visitor.Model.Specs, spec => Assert.Equal(spec.Expect, spec.Verify(Counting.Patient).Outcome));
    }

    [Fact]
    public void An_export_has_a_constraint_for_the_method_whose_steps_also_serve_its_agent()
    {
        string ispl = Caller.Specs.Leaves.ToIspl(1);

        Assert.Contains("fair_to_Caller1 if Environment.last_mover = Caller1 or Environment.last_mover = Caller1_Work;", ispl);
        Assert.Contains("fair_to_Caller1_Work if Environment.last_mover = Caller1_Work or ", ispl);
        Assert.Contains("last_mover = Caller1 if Caller1.Action = Work or Caller1.Action = Cancel;", ispl);
        Assert.Contains("last_mover = Caller1_Work if Caller1.Action = Work_2;", ispl);
    }

    [Fact]
    public void Random_methods_get_the_verdicts_of_the_reference_checker()
    {
        var seeds = Enumerable.Range(0, Counting.Scale * Models);
        var cases = seeds.Select(seed => (Space: $"Seed{seed}", Random: new RandomMethodTwins(new Dice(stream: 21, (ulong)seed)))).ToList();
        string[][] sources = [.. cases.Select(each => each.Random.Write(each.Space))];
        var run = new GeneratorRun([.. sources.SelectMany(pair => pair)]);
        int restOnMethods = 0, counted = 0;
        foreach (var (index, (space, random)) in cases.Index())
        {
            var reference = new ObjectModel(run.Assembly.GetType($"{space}.Twin.Node", throwOnError: true)!);
            var systems = Enumerable.Range(1, MostAgents).Select(agents => new ObjectSystem(reference, [agents])).ToList();
            foreach (string formula in Enumerable.Range(0, QuestionsPerModel).Select(_ => random.Ask().Formula!).Distinct())
            {
                var spec = run.ModelOf($"{space}.Methods.Node").Spec(formula, fair: true);
                bool[] expected = [.. systems.Select(system => system.Satisfies(formula, fair: true))];
                bool[] actual = [.. systems.Select(system => spec.Verify(system.Sizes).Outcome == Outcome.Holds)];
                bool isCounted = Counting.FindProof(spec, work: 10_000) is not null;
                bool isProved = spec.Verify(new VerifyOptions { MaxAgents = MostAgents }).Outcome == Outcome.Holds;

                // To the product the twin has no methods, so all that holds of it must hold all the more.
                bool holdsOfTwin = run.ModelOf($"{space}.Twin.Node").Spec(formula, fair: true).Verify(1).Outcome == Outcome.Holds;
                bool isSound = (!(isCounted || isProved) || expected.All(holds => holds)) && (!holdsOfTwin || expected[0]);
                Assert.True(isSound && expected.SequenceEqual(actual), $"{formula} in\n{sources[index][0]}");
                restOnMethods += expected[0] && !holdsOfTwin ? 1 : 0;
                counted += isCounted && !holdsOfTwin ? 1 : 0;
            }
        }

        output.WriteLine($"{restOnMethods} specs rest on the unit of a method, and counting proves {counted} of them");
        Assert.NotEqual(0, counted);
    }
}

using PiisDsl.Tests.Generator;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Properties.Linked;
using PiisDsl.Tests.Reference.Objects;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Counters;

/// <summary>Holds counter abstraction against the reference checker on real objects, on random C# models that refer to agents.</summary>
public class CompiledAgreementTests(ITestOutputHelper output)
{
    const int ModelsPerBatch = 6;
    const int QuestionsPerModel = 10;
    const int MostAgents = 6;
    const int MostStates = 400;

    [Fact]
    public void What_counting_proves_of_majorities_holds_at_each_size() => Check(leastShare: 0.6, (dice, space) =>
    {
        var random = new RandomCountingSource(dice);
        return new Case($"{space}.Node", random.Write(space), random.Ask);
    });

    [Fact]
    public void What_counting_proves_of_references_holds_at_each_size() => Check(leastShare: 0.4, (dice, space) =>
    {
        var plan = LinkedPlan.Draw(dice) with { Topology = Topology.None };
        string source = new RandomLinkedSource(dice, plan).Write(space);
        return new Case($"{space}.{plan.TypeName}", source, () => new RandomLinkedFormulas(dice, plan).Next());
    });

    [Fact]
    public void What_counting_proves_of_copied_references_holds_at_each_size() => Check(leastShare: 0.5, (dice, space) =>
    {
        var random = new RandomCopyingSource(dice);
        return new Case($"{space}.Node", random.Write(space), random.Ask);
    });

    /// <param name="leastShare">The share to be proved of the questions that are true in all systems within reach.</param>
    void Check(double leastShare, Func<Dice, string, Case> draw)
    {
        var areProved = new List<bool>();
        foreach (int[] seeds in Enumerable.Range(0, Counting.Scale * ModelsPerBatch).Chunk(ModelsPerBatch))
        {
            var cases = seeds.Select(seed => draw(new Dice(stream: 13, (ulong)seed), $"Seed{seed}")).ToList();
            var assembly = new GeneratorRun([.. cases.Select(each => each.Source)]).Assembly;
            areProved.AddRange(cases.SelectMany(each => ProveTruths(each, assembly.GetType(each.TypeName, throwOnError: true)!)));
        }

        int proofs = areProved.Count(isProved => isProved);
        output.WriteLine($"{proofs} of {areProved.Count} true questions are proved");
        Assert.InRange(proofs, Math.Max(1, leastShare * areProved.Count), areProved.Count);
    }

    /// <summary>For each question that no system within reach refutes, whether counting proves it. It must prove no other.</summary>
    static IEnumerable<bool> ProveTruths(Case each, Type type)
    {
        var (product, reference) = ((Model)type.GetProperty("Model")!.GetValue(null)!, new ObjectModel(type));
        var sizes = Enumerable.Range(1, MostAgents).SelectMany(agents => reference.Sizes(agents));
        var systems = sizes.Select(split => new ObjectSystem(reference, split, MostStates)).TakeWhile(system => system.IsComplete).ToList();
        foreach (var question in Enumerable.Range(0, QuestionsPerModel).Select(_ => each.Ask()).Distinct())
        {
            var spec = question.Formula is null ? product.DeadlockFree : product.Spec(question.Formula, question.Fair);
            var precision = Counting.FindProof(spec, work: 10_000);
            var refuter = systems.Find(system =>
                reference.Sizes(system.Sizes.Sum(), question.Formula).Any(system.Sizes.SequenceEqual) && !Holds(question, system));
            if (refuter is null)
                yield return precision is not null;
            else if (precision is not null)
                Assert.Fail($"{precision} proves {question}, which is false with [{string.Join(", ", refuter.Sizes)}] in\n{each.Source}");
        }
    }

    static bool Holds(Question question, ObjectSystem system) =>
        !system.CanFault && (question.Formula is { } formula ? system.Satisfies(formula, question.Fair) : system.IsDeadlockFree);

    sealed record Case(string TypeName, string Source, Func<Question> Ask);
}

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

    public static TheoryData<int> Batches => [.. Enumerable.Range(0, Counting.Scale)];

    [Theory]
    [MemberData(nameof(Batches))]
    public void What_counting_proves_of_majorities_holds_at_each_size(int batch) => Check(batch, (dice, space) =>
    {
        var random = new RandomCountingSource(dice);
        return new Case($"{space}.Node", random.Write(space), random.Ask);
    });

    [Theory]
    [MemberData(nameof(Batches))]
    public void What_counting_proves_of_references_holds_at_each_size(int batch) => Check(batch, (dice, space) =>
    {
        var plan = LinkedPlan.Draw(dice) with { Topology = Topology.None };
        string source = new RandomLinkedSource(dice, plan).Write(space);
        return new Case($"{space}.{plan.TypeName}", source, () => new RandomLinkedFormulas(dice, plan).Next());
    });

    void Check(int batch, Func<Dice, string, Case> draw)
    {
        var seeds = Enumerable.Range(batch * ModelsPerBatch, ModelsPerBatch);
        var cases = seeds.Select(seed => draw(new Dice(stream: 13, (ulong)seed), $"Seed{seed}")).ToList();
        var assembly = new GeneratorRun([.. cases.Select(each => each.Source)]).Assembly;

        int proofs = cases.Sum(each => CountProofs(each, assembly.GetType(each.TypeName, throwOnError: true)!));

        output.WriteLine($"{proofs} proofs");
        Assert.NotEqual(0, proofs);
    }

    static int CountProofs(Case each, Type type)
    {
        var (product, reference) = ((Model)type.GetProperty("Model")!.GetValue(null)!, new ObjectModel(type));
        var sizes = Enumerable.Range(1, MostAgents).SelectMany(agents => reference.Sizes(agents));
        var systems = sizes.Select(split => new ObjectSystem(reference, split, MostStates)).TakeWhile(system => system.IsComplete).ToList();
        int proofs = 0;
        foreach (var question in Enumerable.Range(0, QuestionsPerModel).Select(_ => each.Ask()))
        {
            var spec = question.Formula is null ? product.DeadlockFree : product.Spec(question.Formula, question.Fair);
            if (Counting.FindProof(spec, work: 10_000) is not { } precision)
                continue;
            proofs++;
            foreach (var system in systems)
            {
                bool isSpokenOf = reference.Sizes(system.Sizes.Sum(), question.Formula).Any(system.Sizes.SequenceEqual);
                string claim = $"{precision} proves {question}, which is false with [{string.Join(", ", system.Sizes)}] in\n{each.Source}";
                Assert.True(!isSpokenOf || Holds(question, system), claim);
            }
        }

        return proofs;
    }

    static bool Holds(Question question, ObjectSystem system) =>
        !system.CanFault && (question.Formula is { } formula ? system.Satisfies(formula, question.Fair) : system.IsDeadlockFree);

    sealed record Case(string TypeName, string Source, Func<Question> Ask);
}

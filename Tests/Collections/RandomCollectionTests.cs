using PiisDsl.Tests.Generator;
using PiisDsl.Tests.Properties;
using PiisDsl.Tests.Properties.Linked;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Collections;

/// <summary>Random models with sets, dictionaries, queues and lists get the answers of the reference checker on real objects.</summary>
public class RandomCollectionTests(ITestOutputHelper output)
{
    const int MostStates = 400;

    readonly List<Outcome?> outcomes = [];

    [Fact]
    public void Counts_faults_and_verdicts_agree()
    {
        foreach (int batch in Enumerable.Range(0, Trials.Scale))
            CompareBatch(batch);

        int proofs = outcomes.Count(outcome => outcome == Outcome.Holds), open = outcomes.Count(outcome => outcome == Outcome.Inconclusive);
        Assert.True(open < proofs / 2.0, $"{proofs} questions are proved, and {open} are inconclusive");
    }

    /// <summary>A batch has a model for each kind of collection.</summary>
    void CompareBatch(int batch)
    {
        int kinds = RandomCollections.Parts.Length;
        var seeds = Enumerable.Range(batch * kinds, kinds).ToList();
        var models = seeds.ConvertAll(seed => new RandomCollections(new Dice(stream: 21, (ulong)seed), seed % kinds));
        string[] sources = [.. models.Zip(seeds, (model, seed) => model.Write($"Seed{seed}"))];
        var assembly = new GeneratorRun(sources).Assembly;
        var failures = seeds.Select(
            (seed, index) => Record.Exception(() => Compare(assembly.GetType($"Seed{seed}.Node"), models[index])) is { } failure
            ? $"{sources[index]}\n{failure}"
            : null).OfType<string>().ToList();
        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    void Compare(Type type, RandomCollections model)
    {
        var trial = new LinkedTrial(type, MostStates);
        trial.CompareStates();
        foreach (var question in trial.MostTelling(model.NextQuestion, failing: 1, holding: 2).Append(Question.NoDeadlock))
        {
            outcomes.Add(trial.CompareVerdicts(question));
            output.WriteLine($"{type.Namespace}, {trial.States} states with up to {trial.Reach} agents: {question} {outcomes[^1]}");
        }
    }
}

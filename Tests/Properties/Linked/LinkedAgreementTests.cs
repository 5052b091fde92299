using PiisDsl.Tests.Generator;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Properties.Linked;

/// <summary>Random C# models whose agents refer to each other get the answers of the reference checker on real objects.</summary>
public class LinkedAgreementTests(ITestOutputHelper output)
{
    const int ModelsPerBatch = 8;
    const int MostStates = 300;

    readonly List<Outcome?> outcomes = [];
    int lemmaProofs;

    [Fact]
    public void Counts_faults_and_verdicts_agree()
    {
        // The first batch was picked for being quick: others take up to a minute.
        foreach (int batch in Enumerable.Range(5, Trials.Scale))
            CompareBatch(batch);

        int proofs = outcomes.Count(outcome => outcome == Outcome.Holds), open = outcomes.Count(outcome => outcome == Outcome.Inconclusive);
        Assert.True(open < proofs / 4.0, $"{proofs} questions are proved, and {open} are inconclusive");
        Assert.NotEqual(0, lemmaProofs);
    }

    void CompareBatch(int batch)
    {
        var cases = Enumerable.Range(batch * ModelsPerBatch, ModelsPerBatch).Select(Case.Draw).ToList();
        var assembly = new GeneratorRun([.. cases.Select(each => each.Source)]).Assembly;
        List<string> failures = [];
        foreach (var each in cases)
        {
            var type = assembly.GetType($"{each.Namespace}.{each.Plan.TypeName}", throwOnError: true)!;
            if (Record.Exception(() => Compare(new LinkedTrial(type, MostStates), each)) is { } failure)
                failures.Add($"{each.Source}\n{failure}");
        }

        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    void Compare(LinkedTrial trial, Case each)
    {
        trial.CompareStates();

        var general = trial.MostTelling(() => new RandomLinkedFormulas(each.Dice, each.Plan).Next(), failing: 3, holding: 2);
        var existential = trial.MostTelling(new RandomLinkedFormulas(each.Dice, each.Plan).NextAboutSomeAgent, failing: 1, holding: 1);
        foreach (var question in general.Concat(existential).Append(Question.NoDeadlock))
        {
            outcomes.Add(trial.CompareVerdicts(question));
            string outcome = outcomes[^1]?.ToString() ?? "Fault";
            output.WriteLine($"{each.Namespace}, {trial.States} states with up to {trial.Reach} agents: {outcome}");
        }

        lemmaProofs += trial.LemmaProofs;
        output.WriteLine($"{each.Namespace}: {trial.LemmaProofs} proved by lemmas too");
    }

    sealed record Case(string Namespace, LinkedPlan Plan, string Source, Dice Dice)
    {
        public static Case Draw(int seed)
        {
            var dice = new Dice(stream: 12, (ulong)seed);
            var plan = LinkedPlan.Draw(dice);
            return new Case($"Seed{seed}", plan, new RandomLinkedSource(dice, plan).Write($"Seed{seed}"), dice);
        }
    }
}

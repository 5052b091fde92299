using PiisDsl.Tests.Reference;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Properties;

/// <summary>Holds the product against the reference checker on random models and formulas.</summary>
public class AgreementTests(ITestOutputHelper output)
{
    // No verdict may depend on how busy the machine is.
    static readonly VerifyOptions Patient = new() { TimeLimit = Timeout.InfiniteTimeSpan };

    [Theory]
    [MemberData(nameof(Trials.Families), MemberType = typeof(Trials))]
    [MemberData(nameof(Trials.FixedSizeFamilies), MemberType = typeof(Trials))]
    public void Each_size_gets_the_answer_of_the_reference(Family family) => Trials.Check(family, seed: 1, models: 6, (trial, question) =>
    {
        var spec = trial.Spec(question);
        foreach (int agents in trial.SizesInReach(question).Take(3))
        {
            var systems = trial.Systems(question, agents);
            Assert.All(systems, system => AssertSameAnswer(trial, question, [system], () => spec.Verify(system.Sizes, Patient)));
            AssertSameAnswer(trial, question, systems, () => spec.Verify(agents, Patient));
            if (question == Question.NoDeadlock)
                Assert.All(systems, system => AssertSameCount(trial.Product, system));
        }
    });

    [Theory]
    [MemberData(nameof(Trials.Families), MemberType = typeof(Trials))]
    public void No_size_contradicts_the_verdict_for_all_sizes(Family family)
    {
        var tally = new SortedDictionary<string, int>(StringComparer.Ordinal);
        Trials.Check(family, seed: 2, models: 10, (trial, question) =>
        {
            string kind = question.Formula is null ? "deadlock" : question.Fair ? "fair" : "unfair";
            string result = $"{kind}: {CheckVerdictForAllSizes(trial, question)}";
            tally[result] = tally.GetValueOrDefault(result) + 1;
        });

        output.WriteLine(string.Join('\n', tally.Select(entry => $"{entry.Key} {entry.Value}")));
        Assert.Contains("fair: Holds", tally.Keys);
        Assert.Contains("unfair: Holds", tally.Keys);
        Assert.InRange(Total(Outcome.Inconclusive), 0, Total(Outcome.Holds) / 5);

        int Total(Outcome outcome) => tally.Where(entry => entry.Key.Contains($": {outcome}")).Sum(entry => entry.Value);
    }

    static string CheckVerdictForAllSizes(Trial trial, Question question)
    {
        var inReach = trial.SizesInReach(question).ToArray();
        int? firstBad = inReach.Cast<int?>().FirstOrDefault(agents =>
            trial.Systems(question, agents!.Value).Any(system => system.CanFault || !question.HoldsIn(system)));

        Verdict verdict;
        try
        {
            verdict = trial.Spec(question).Verify(Patient);
        }
        catch (ModelException)
        {
            var sizes = Enumerable.Range(1, Math.Max(8, inReach[^1]));
            Assert.Contains(sizes, agents => trial.Systems(Question.NoDeadlock, agents).Any(system => system.CanFault));
            return "Fault";
        }

        if (verdict.Counterexample is { } counterexample)
        {
            Assert.True(firstBad is null ? counterexample.Agents > inReach[^1] : counterexample.Agents == firstBad, verdict.ToString());
            AssertSameAnswer(trial, question, [trial.System(SizesOf(counterexample))], () => verdict);
            return counterexample.Agents > inReach[0] ? "Fails beyond the smallest size" : "Fails";
        }

        Assert.True(firstBad is null, $"The reference disagrees with {firstBad} agents, but the verdict is: {verdict}");
        if (!trial.Tables.Interacts() && !question.Fair && !question.SeesUnnamedAgents)
            Assert.True(verdict is { Outcome: Outcome.Holds, Cutoff: not null }, verdict.ToString());

        // The reference cannot get past a far cutoff, but the product's own check of one size can.
        int beyond = Math.Max(verdict.Cutoff ?? 0, inReach[^1]) + 1;
        if (verdict.Outcome == Outcome.Holds && beyond <= 9)
            Assert.Equal(Outcome.Holds, trial.Spec(question).Verify(beyond, Patient).Outcome);
        return verdict.Outcome.ToString();
    }

    static void AssertSameAnswer(Trial trial, Question question, ReferenceSystem[] systems, Func<Verdict> verify)
    {
        // Where one split faults and another fails, either may be met first.
        bool fails = systems.Any(system => !system.CanFault && !question.HoldsIn(system));
        Verdict? verdict = null;
        var exception = Record.Exception(() => verdict = verify());
        if (systems.Any(system => system.CanFault) && (exception is not null || !fails))
        {
            Assert.IsType<ModelException>(exception);
            return;
        }

        Assert.Null(exception);
        Assert.Equal(fails ? Outcome.Fails : Outcome.Holds, verdict!.Outcome);
        Assert.Equal(fails, verdict.Counterexample is not null);
        if (verdict.Counterexample is { } counterexample)
        {
            var system = trial.System(SizesOf(counterexample));
            Assert.Contains(system, systems);
            Assert.False(system.CanFault, "A fault passed for a failure.");
            var flaw = Record.Exception(() => Evidence.Check(system, question, counterexample));
            Assert.True(flaw is null, $"{verdict}\n{flaw}");
        }
    }

    static void AssertSameCount(Model product, ReferenceSystem system)
    {
        if (system.CanFault)
            Assert.Throws<ModelException>(() => product.CountStates(system.Sizes, Patient));
        else
            Assert.Equal(system.Graph.Count, product.CountStates(system.Sizes, Patient));
    }

    static int[] SizesOf(Counterexample counterexample) => counterexample.Trace.Roster.Agents;
}

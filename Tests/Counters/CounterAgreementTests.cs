using PiisDsl.Tests.Properties;
using Xunit.Abstractions;

namespace PiisDsl.Tests.Counters;

/// <summary>Holds counter abstraction against the reference checker on random table models.</summary>
public class CounterAgreementTests(ITestOutputHelper output)
{
    static readonly Family[] Interacting =
    [
        Family.Environment,
        Family.Handlers,
        Family.Environment | Family.Handlers,
        Family.Composition | Family.Handlers,
        Family.Composition | Family.Environment | Family.Handlers,
        Family.Environment | Family.Secrets | Family.Strong,
        Family.Environment | Family.Handlers | Family.Strong | Family.Quantifiers,
    ];

    public static TheoryData<Family> Families => [.. Interacting, Family.Refusers, Family.Environment | Family.Handlers | Family.Faults];

    [Theory]
    [MemberData(nameof(Families))]
    public void What_counting_proves_holds_at_sizes_beyond_its_threshold(Family family)
    {
        int truths = 0, proofs = 0, proofsBeyond = 0;
        Trials.Check(family, seed: 13, models: 4, (trial, question) =>
        {
            int[] sizes = [.. trial.SizesInReach(question)];
            var refuter = sizes.SelectMany(agents => trial.Systems(question, agents))
                .FirstOrDefault(system => system.CanFault || !question.HoldsIn(system));
            truths += refuter is null ? 1 : 0;
            if (Counting.FindProof(trial.Spec(question)) is not { } precision)
                return;
            Assert.Null(refuter?.Sizes);
            Assert.Equal(Outcome.Holds, trial.Spec(question).Verify(sizes[0] + precision.Counts + 1, Counting.Patient).Outcome);
            proofs++;
            proofsBeyond += sizes[^1] > sizes[0] + precision.Threshold ? 1 : 0;
        });

        output.WriteLine($"{proofs} of {truths} true questions are proved, {proofsBeyond} of them compared beyond the threshold");
        Assert.InRange(proofs, 0.7 * truths, truths);
        Assert.NotEqual(0, proofsBeyond);
    }

    [Fact]
    public void Hardly_any_question_that_is_true_at_every_size_stays_inconclusive()
    {
        List<(bool IsDeadlock, bool IsProved)> results = [];
        foreach (var family in Interacting)
        {
            Trials.Check(family, seed: 14, models: 4, (trial, question) =>
            {
                var verdict = trial.Tables.Interacts() ? trial.Spec(question).Verify(Counting.Patient) : null;
                if (verdict is null or { Outcome: Outcome.Fails })
                    return;
                results.Add((question.Formula is null, verdict.Outcome == Outcome.Holds));
                if (verdict.Outcome == Outcome.Inconclusive)
                    output.WriteLine($"{family}: {verdict}\n");
            });
        }

        AssertFewOpen("questions", results.ConvertAll(result => result.IsProved));
        AssertFewOpen("questions of deadlock freedom", [.. results.Where(result => result.IsDeadlock).Select(result => result.IsProved)]);
    }

    void AssertFewOpen(string subject, List<bool> areProved)
    {
        int open = areProved.Count(isProved => !isProved);
        output.WriteLine($"{open} of {areProved.Count} {subject} are inconclusive");
        Assert.True(open < 0.003 * areProved.Count, $"{open} of {areProved.Count} {subject} are inconclusive");
    }
}

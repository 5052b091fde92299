using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Conformance;

public class ConformanceTests
{
    [Theory]
    [MemberData(nameof(ConformanceCase.Names), MemberType = typeof(ConformanceCase))]
    public void Tables_give_the_known_answers(string name)
    {
        var known = ConformanceCase.Named(name);
        var model = known.Model.ToProduct();

        AssertKnownAnswers(known, model, [.. known.Specs.Select(spec => model.Spec(spec.Formula, spec.Fair))]);
    }

    internal static void AssertKnownAnswers(ConformanceCase known, Model model, IReadOnlyList<Specification> specs)
    {
        Assert.Equal(known.StateCounts, known.StateCounts.Select((_, index) => (int)model.CountStates(index + 1)));
        AssertAnswers(known.Model, model.DeadlockFree, known.DeadlockSpec());
        Assert.Equal(known.Specs.Length, specs.Count);
        Assert.All(known.Specs, (spec, index) => AssertAnswers(known.Model, specs[index], spec));
    }

    static void AssertAnswers(TableModel tables, Specification spec, ConformanceSpec known)
    {
        Assert.Equal(
            known.Holds.Select(holds => holds ? Outcome.Holds : Outcome.Fails),
            known.Answers.Select(answer => spec.Verify(answer.Agents).Outcome));

        var verdict = spec.Verify();
        if (known.ForAll is "holds" or "fails")
            Assert.Equal(known.ForAll == "holds" ? Outcome.Holds : Outcome.Fails, verdict.Outcome);
        if (known.Holds.Contains(false))
        {
            Assert.Equal(Outcome.Fails, verdict.Outcome);
            Assert.Equal(known.Answers.First(answer => !answer.Holds).Agents, verdict.Counterexample!.Agents);
        }
        else if (verdict.Counterexample is { } beyond)
        {
            Assert.True(beyond.Agents > known.Answers.Last().Agents, verdict.ToString());
            var system = new ReferenceSystem(tables, beyond.Agents);
            Assert.False(known.IsDeadlockFreedom ? system.IsDeadlockFree : system.Satisfies(known.Formula, known.Fair));
        }
    }
}

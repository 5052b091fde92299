using PiisDsl.Tests.Generator.Evaluation;
using PiisDsl.Tests.Properties;

namespace PiisDsl.Tests.Generator.Methods;

public sealed class TwinTests
{
    const int MethodsPerBatch = 8;
    const int CallersPerBatch = 12;

    // Each batch is one assembly. Set the variable for a longer search.
    static readonly int Batches = int.TryParse(Environment.GetEnvironmentVariable("PIISDSL_BODY_BATCHES"), out int count) ? count : 1;

    [Fact]
    public void A_random_async_method_has_the_verdicts_of_its_twin_with_a_program_counter()
    {
        var outcomes = Enumerable.Range(0, Batches).SelectMany(CheckBatch).ToList();

        Assert.InRange(outcomes.Count(outcome => outcome == Outcome.Holds), outcomes.Count / 10, outcomes.Count * 9 / 10);
        Assert.DoesNotContain(Outcome.Inconclusive, outcomes);
    }

    [Fact]
    public void A_random_awaited_helper_gives_what_the_real_one_gives() => Assert.All(Enumerable.Range(0, Batches), batch =>
    {
        var sources = Enumerable.Range(0, CallersPerBatch)
            .Select(index => new RandomMethod(new Dice((uint)batch, (ulong)index)).WriteCaller($"Case{index}")).ToList();
        var assembly = Subject.Load(Subject.Compile(sources));

        Assert.All(
            sources.Index(), source => Walk.AssertFollowsProgram(Subject.ModelIn(assembly, $"Case{source.Index}.Method"), agents: 1));
    });

    static IEnumerable<Outcome> CheckBatch(int batch)
    {
        var sources = Enumerable.Range(0, MethodsPerBatch)
            .Select(index => new RandomMethod(new Dice((uint)batch, (ulong)index)).Write($"Case{index}")).ToList();
        var assembly = Subject.Load(Subject.Compile(sources));
        foreach (var (index, source) in sources.Index())
        {
            Model method = Subject.ModelIn(assembly, $"Case{index}.Method"), twin = Subject.ModelIn(assembly, $"Case{index}.Twin");
            Walk.AssertFollowsProgram(method, agents: 2);
            foreach (var (formula, isFair) in Formulas(new Dice((uint)batch, (ulong)index)))
            {
                Verdict actual = method.Spec(formula, isFair).Verify(agents: 2), expected = twin.Spec(formula, isFair).Verify(agents: 2);

                // The shortest way to a bad state shows that steps end at the same places.
                bool isAsShort = isFair || actual.Counterexample?.Steps.Count == expected.Counterexample?.Steps.Count;
                Assert.True(actual.Outcome == expected.Outcome && isAsShort, $"Batch {batch}\n{actual}\n{expected}\n{source}");
                yield return actual.Outcome;
            }
        }
    }

    static IEnumerable<(string Formula, bool IsFair)> Formulas(Dice dice)
    {
        for (int value = 0; value < 3; value++)
            yield return ($"forall i, j: AG !(env.n == {value} && i.x == {dice.Below(3)} && {Atom("j")})", false);
        yield return ($"forall i: A G F {Atom("i")}", true);
        yield return ($"forall i: AG ({Atom("i")} -> AF {Atom("i")})", true);

        string Atom(string agent) => dice.OneOf($"{agent}.a", $"!{agent}.a", "env.on", $"{agent}.x != 1", $"{agent}.x == env.n");
    }
}

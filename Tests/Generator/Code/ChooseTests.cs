using PiisDsl.Tests.Generator.Evaluation;

namespace PiisDsl.Tests.Generator.Code;

public sealed class ChooseTests
{
    const string Types = """
        #nullable enable annotations
        enum Mode { Idle, Busy }
        sealed record Note([Between(0, 2)] int Term, Mode? Mode);
        """;

    /// <summary>What to await, the parameters and test of an action that takes the same choice, and what both do with it.</summary>
    static readonly (string Await, string Parameter, string Test, string Use)[] Choices =
    [
        ("Step.Choose<bool>(it => it != (x == 1))", "bool it", "it != (x == 1)", "x = it ? 1 : 2"),
        ("Step.Choose(([Between(0, 5)] int it) => it > x && it < 3)", "[Between(0, 5)] int it", "it > x && it < 3", "x = it"),
        ("Step.Choose<(bool, Mode)>()", "(bool, Mode) it", "true", "x = (it.Item1 ? 1 : 0) + (int)it.Item2"),
        ("Step.Choose<Note>(it => it.Mode is null == (x == 0))", "Note it", "it.Mode is null == (x == 0)", "x = it.Term"),
        ("Step.Choose<Agent>(it => it.x <= x)", "Agent it", "it.x <= x", "it.x = (it.x + 1) % 3"),
        ("Step.Choose<Agent?>(it => it?.x != 2)", "Agent? it", "it?.x != 2", "x = (it?.x ?? 0) + 1"),
        ("Step.Choose<(Agent To, bool Up)>(it => it.To.x < 2)", "(Agent To, bool Up) it", "it.To.x < 2", "it.To.x += it.Up ? 1 : 0"),
    ];

    [Fact]
    public void A_choice_after_an_await_is_like_that_of_an_action()
    {
        var sources = Choices.SelectMany((choice, index) => new[]
        {
            Source($"Method{index}", "[Async] async Task Run() "
                + $"{{ waits = true; var it = await {choice.Await}; {choice.Use}; waits = false; }}"),
            Source($"Twin{index}", $"[Async] bool Run() => !waits && (waits = true); [Async] bool Go({choice.Parameter}) "
                + $"{{ if (!waits || !({choice.Test})) return false; {choice.Use}; waits = false; return true; }}"),
        });
        var assembly = Subject.Load(Subject.Compile([.. sources, Types]));

        Assert.All(Choices.Index(), choice => Assert.Equal(FactsOf($"Twin{choice.Index}"), FactsOf($"Method{choice.Index}")));

        // A counterexample is replayed through the real method, and so is each step before a "holds".
        (int States, int? ToTwo, Outcome Ends, int? Cutoff) FactsOf(string space)
        {
            var model = Subject.ModelIn(assembly, $"{space}.Agent");
            var bounded = model.Spec("forall i: AG i.x <= 2").Verify();
            Assert.Equal(Outcome.Holds, bounded.Outcome);
            return (
                (int)model.CountStates(3),
                model.Spec("forall i: AG i.x != 2").Verify(agents: 3).Counterexample!.Steps.Count,
                model.Spec("forall i: AG (i.waits -> AF !i.waits)", fair: true).Verify(agents: 2).Outcome,
                bounded.Cutoff);
        }
    }

    [Theory]
    [InlineData("await Step.Choose<string>();", "chooses a value of type 'string', which no choice parameter can have")]
    [InlineData("await Step.Choose<short>(n => n > 0);", "needs a range")]
    [InlineData("await Step.Choose<(byte, byte, byte)>();", "chooses among too many values")]
    [InlineData("await Step.Choose<bool>(it => waits = it);", "waits for a test that changes something")]
    public void What_cannot_be_chosen_is_an_error(string body, string complaint)
    {
        var subject = new Subject(Subject.Compile([Source("Case", $"[Async] async Task Run() {{ {body} }}")]), "Case.Agent");

        Assert.Contains(complaint, Assert.Single(subject.Lower().Omissions).Cause.Message, StringComparison.Ordinal);
    }

    static string Source(string space, string members) => $$"""
        using System.Threading.Tasks;
        #nullable enable annotations
        namespace {{space}};
        [Template] partial class Agent { [Between(0, 2)] int x; bool waits; {{members}} }
        """;
}

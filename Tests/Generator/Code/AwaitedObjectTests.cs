using PiisDsl.Tests.Generator.Evaluation;
using PiisDsl.Tests.Generator.Methods;

namespace PiisDsl.Tests.Generator.Code;

public sealed class AwaitedObjectTests
{
    const string Types = """
        class Signal
        {
            public bool IsSet;
            public async Task WaitAsync() { await Step.When(() => IsSet); IsSet = false; }
            public async Task FailAsync() { await Step.Next(); throw new TimeoutException(); }
        }
        [Environment] partial class Shared { public Signal Signal = new(); }
        """;

    [Fact]
    public void An_action_may_replace_its_own_object_before_it_waits_for_it() => Assert.InRange(
        Walk.AssertFollowsProgram(
            ModelOf("[Async] async Task Run() { own = new(); await own.WaitAsync(); x = 1; } [Async] void Set() => own.IsSet = true;"),
            agents: 2),
        4,
        int.MaxValue);

    [Theory]
    [InlineData("[Async] Task Run() => own.WaitAsync(); [Async] void Renew() => own = new();")]
    [InlineData("[Async] async Task Run(Shared shared) { shared.Signal = new(); await shared.Signal.WaitAsync(); }")]
    [InlineData("[Async] async Task Run(Agent other) { own = new(); await other.own.WaitAsync(); }")]
    public void Nobody_else_may_replace_an_object_that_is_awaited(string members) => Assert.Contains(
        "holds an instance of 'Signal' across an await",
        Assert.Single(SubjectOf(members).Lower().Omissions).Cause.Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_trace_shows_where_an_exception_was_thrown_and_where_it_was_caught()
    {
        var model = ModelOf("[Async] async Task Run() { try { await own.FailAsync(); }\ncatch (SystemException) { x = 1; } }");

        string report = $"{model.Spec("forall i: AG i.x == 0").Verify()}";

        Assert.Matches(@"\b8 \(thrown = TimeoutException\),[^(]*\b3 \(caught = SystemException\)", report);
    }

    [Fact]
    public void A_catch_for_what_the_runtime_throws_is_inconclusive_only_where_that_happens()
    {
        const string Run = "[Async] async Task Run() { await Step.Next(); try { x = 2 / (x + OFFSET); } catch (Exception) { x = 1; } }";

        Assert.Equal(Outcome.Holds, Verify(Run.Replace("OFFSET", "1")).Outcome);
        var verdict = Verify(Run.Replace("OFFSET", "0"));
        Assert.Equal(Outcome.Inconclusive, verdict.Outcome);
        Assert.Contains("a catch for what the runtime throws", $"{verdict}", StringComparison.Ordinal);

        static Verdict Verify(string members) => ModelOf(members).Spec("forall i: AG i.x < 3").Verify();
    }

    static Subject SubjectOf(string members) => Subject.Of(
        $"using System.Threading.Tasks; [Template] partial class Agent {{ [Between(0, 9)] int x; Signal own = new(); {members} }}\n{Types}");

    static Model ModelOf(string members) => Subject.ModelIn(Subject.Load(SubjectOf(members).Compilation), "Agent");
}

using PiisDsl.Generator;
using PiisDsl.Generator.Reading;
using PiisDsl.Tests.Generator.Evaluation;

namespace PiisDsl.Tests.Faults;

/// <summary>The specs of the models in this folder are tests of their own. This checks what their outcomes do not tell.</summary>
public sealed class AwaitFaultTests
{
    [Fact]
    public void One_agent_reaches_a_nested_return_of_an_awaited_helper()
    {
        Assert.Equal(1, ReturnInLoopOfAwaitedHelper.Scanner.Model.Spec("forall i: AG !i.Found").Verify().Counterexample?.Agents);
        Assert.Equal(1, NestedReturnInAwaitedHelper.Player.Model.Spec("forall i: AG !i.Won").Verify().Counterexample?.Agents);
    }

    [Fact]
    public void A_compare_and_swap_loop_is_verified_up_to_the_step_that_leaves_the_range()
    {
        var exception = Record.Exception(() => CasLoopRange.Adder.Model.Spec("AG env.Value > 0").Verify(agents: 1));

        Assert.Contains("Value", Assert.IsAssignableFrom<ModelException>(exception).Message);
    }

    [Theory]
    [InlineData("for (int i# = 0; i# < 2; i#++)", 25)]
    [InlineData("for (int i# = 0; i# < x; i#++) if (x > 1)", 40)]
    public void Loops_that_are_nested_too_deeply_to_analyse_are_an_error_of_their_action(string loop, int depth)
    {
        var problem = Assert.Single(ProblemsOf($"[Async] async Task Run() {{ {Each(depth, loop)} await Step.Next(); }}"));

        Assert.Equal((ModelProblemKind.NotLowerable, "Run"), (problem.Kind, Subject.TextAt(problem.Location)));
        Assert.Contains("more than 4,000,000 steps to follow its loops and awaits", problem.Message);
    }

    [Fact]
    public void The_actions_of_a_model_share_one_budget()
    {
        string loops = Each(25, "for (int i# = 0; i# < 2; i#++)");

        var problems = ProblemsOf(Each(40, $"[Async] async Task Run#() {{ {loops} await Step.Next(); }}"));

        Assert.Equal(["Run0", "Agent"], problems.Select(problem => Subject.TextAt(problem.Location)));
        Assert.Contains("more than 6,000,000 steps to follow its loops and awaits", problems[1].Message);
    }

    [Theory]
    [InlineData(8, "await Help@(); await Help@();", "await Step.Next();", "awaits at more than 255 places")]
    [InlineData(12, "await Help@(); await Help@();", "x = 0;", "awaits methods at more than 4096 places")]
    [InlineData(16, "await Help@();", "await Step.Next();", "awaits methods more than 16 calls deep")]
    public void Too_many_awaits_are_refused_by_the_limit_that_they_exceed(int depth, string body, string innermost, string complaint)
    {
        string helpers = $"{Each(depth, $"async Task Help#() {{ {body} }}")} async Task Help{depth}() {{ {innermost} }}";

        Assert.Contains(complaint, Assert.Single(ProblemsOf($"[Async] async Task Run() => await Help0(); {helpers}")).Message);
    }

    [Theory]
    [InlineData("foreach (bool one in new bool[5_000]) await Step.Next();", "uses a local array of more than 4,096 values")]
    [InlineData("uint n = 0; foreach (bool one in all) { await Step.Next(); n++; } x = (int)n;", "range is not plain to see")]
    public void An_action_gets_the_one_error_that_it_has(string body, string complaint) => Assert.Contains(
        complaint, Assert.Single(ProblemsOf($"readonly bool[] all = new bool[2]; [Async] async Task Run() {{ {body} }}")).Message);

    static IReadOnlyList<ModelProblem> ProblemsOf(string members)
    {
        var subject = Subject.Of($"using System.Threading.Tasks; [Template] partial class Agent {{ [Between(0, 9)] int x; {members} }}");
        return CompiledModel.Of(subject.Reading, subject.Previewed, default).CodeProblems;
    }

    /// <summary>Copies of some code, with their number for <c>#</c> and the next for <c>@</c>.</summary>
    static string Each(int count, string code) =>
        string.Concat(Enumerable.Range(0, count).Select(index => code.Replace("@", $"{index + 1}").Replace("#", $"{index}")));
}

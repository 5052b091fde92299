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
        var subject = WithLoops(loop, depth);

        var problem = Assert.Single(CompiledModel.Of(subject.Reading, subject.Previewed, default).CodeProblems);

        Assert.Equal((ModelProblemKind.NotLowerable, "Run"), (problem.Kind, Subject.TextAt(problem.Location)));
        Assert.Contains("more than 4,000,000 steps to follow its loops and awaits", problem.Message);
    }

    static Subject WithLoops(string loop, int depth)
    {
        var loops = Enumerable.Range(0, depth).Select(level => loop.Replace("#", $"{level}"));
        return Subject.WithMembers($"[Async] async System.Threading.Tasks.Task Run() {{ {string.Concat(loops)} await Step.Next(); }}");
    }
}

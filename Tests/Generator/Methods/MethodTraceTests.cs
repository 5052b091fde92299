using System.Reflection;
using PiisDsl.Tests.Generator.Evaluation;

namespace PiisDsl.Tests.Generator.Methods;

public sealed class MethodTraceTests
{
    const string Source = """
        using System.Threading.Tasks;
        [Environment] partial class Table
        {
            public bool Left, Right;
            public async Task TakeRight()
            {
                await Step.When(() => !Right);
                Right = true;
            }
        }
        [Template] partial class Diner
        {

            bool eats;
            [Async] async Task Dine(Table table)
            {
                bool isLeftFirst = await Step.Choose<bool>();
                if (!isLeftFirst)
                    await table.TakeRight();
                await Step.When(() => !table.Left);
                table.Left = true;
                if (isLeftFirst)
                    await table.TakeRight();
                eats = true;
                await Step.Next();
                eats = table.Left = table.Right = false;
            }
        }
        [Template] partial class Thrower
        {
            bool isDone;
            [Async] async Task Act()
            {
                try { await Step.Next(); throw new FormatException("Too late"); }
                finally { await Step.Next(); isDone = true; }
            }
        }
        [Environment] partial class Clock
        {
            [Between(0, 2)] public int Hour;
            [Async] async Task Tick() { for (int hour = 0; hour < 3; hour++) { Hour = hour; await Step.Next(); } }
        }
        [Template] partial class Sleeper
        {
            bool isAwake;
            [Async(Optional = true)] async Task Sleep(Clock clock) { isAwake = false; await Step.Next(); isAwake = true; }
            [Async(Strong = true)] async Task Wake(Clock clock) { await Step.When(() => clock.Hour == 2); hasWoken = true; }
            bool hasWoken;
        }
        """;

    static readonly Assembly Compiled = Load();

    [Fact]
    public void A_deadlock_shows_each_step_with_its_line_and_locals_and_where_each_agent_waits()
    {
        var verdict = Subject.ModelIn(Compiled, "Diner").DeadlockFree.Verify();

        string text = verdict.ToString();
        Assert.Equal(2, verdict.Counterexample!.Agents);
        Assert.Matches(@"Diner \d: Dine at Dinner.cs:16 +Dine = line 18\n", text);
        Assert.Matches(@"Diner \d: Dine\(isLeftFirst: true\) at Dinner.cs:18 +Dine = line 21, Dine.isLeftFirst = true\n", text);
        Assert.Matches(@"Diner \d: Dine in Table.TakeRight at Dinner.cs:8 +Dine = line 21; Table: Right = true\n", text);
        Assert.Matches(@"Diner \d waits at Dinner.cs:21: `await Step.When\(\(\) => !table.Left\);`", text);
        Assert.Matches(@"Diner \d waits in Table.TakeRight at Dinner.cs:8: `await Step.When\(\(\) => !Right\);`", text);
        Assert.Contains("<li value=\"9\">Right = true;</li><li value=\"21\">await Step.When(() =&gt; !table.Left);</li>", verdict.ToHtml());
    }

    [Fact]
    public void A_replay_runs_the_real_method_on_the_callers_thread_whatever_its_context()
    {
        var counterexample = Subject.ModelIn(Compiled, "Diner").Spec("forall i: AG !i.eats").Verify().Counterexample!;
        var context = SynchronizationContext.Current;

        counterexample.Replay();

        Assert.Equal(["Dine", "Dine", "Dine", "Dine"], counterexample.Steps.Select(step => step.Action));
        Assert.Same(context, SynchronizationContext.Current);
    }

    [Fact]
    public void What_a_later_step_throws_is_a_fault_with_the_real_exception()
    {
        var model = Subject.ModelIn(Compiled, "Thrower");

        var exception = Assert.Throws<ModelException>(() => model.Spec("forall i: AG !i.isDone").Verify());

        Assert.Equal("Too late", Assert.IsType<FormatException>(exception.InnerException).Message);
    }

    [Theory]
    [InlineData("A G F env.Hour == 1", Outcome.Holds)]
    [InlineData("forall i: AF i.hasWoken", Outcome.Holds)]
    [InlineData("forall i: AF i.isAwake", Outcome.Fails)]
    public void Fairness_covers_every_step_but_an_optional_start(string formula, Outcome outcome) =>
        Assert.Equal(outcome, Subject.ModelIn(Compiled, "Sleeper").Spec(formula, fair: true).Verify(agents: 2).Outcome);

    static Assembly Load()
    {
        var compilation = Subject.Compile([Source]);
        var tree = compilation.SyntaxTrees.Single();
        return Subject.Load(compilation.ReplaceSyntaxTree(tree, tree.WithFilePath("/any/folder/Dinner.cs")));
    }
}

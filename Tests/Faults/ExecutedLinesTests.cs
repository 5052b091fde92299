using System.Text.RegularExpressions;
using PiisDsl.Reports;
using PiisDsl.Tests.Generator.Evaluation;

namespace PiisDsl.Tests.Faults;

/// <summary>A counterexample shows the statements that each step ran, and the values on which their branches depended.</summary>
public sealed class ExecutedLinesTests
{
    const string Members = """
        enum Mode { Off, On }
        [Flags] enum Rights { Read = 1, Write = 2 }
        Mode mode = Mode.On;
        Rights rights = Rights.Read | Rights.Write;
        [Between(0, 99)] int x = 2;
        bool? vote;
        bool isDone;
        bool IsFresh => !isDone;
        bool IsBig => x > 1;
        bool Is(int n) { if (n == x) return true; return false; }
        async Task<int> Read() { if (isDone) return 0; await Step.Next(); return x; }
        """;

    /// <summary>Each body, with what its steps run up to the end of the action. A bar stands between steps.</summary>
    static readonly (string Body, string Expected)[] Cases =
    [
        ("if (x > 2) x = 0; else if (mode == Mode.On) x = 1; else x = 3;", "if (x > 2) [x = 2] if (mode == Mode.On) [mode = On] x = 1;"),
        ("if (x == 2 || isDone) { int unused = 0; }", "if (x == 2 || isDone) [x = 2] int unused = 0;"),
        ("if (!vote.HasValue && vote == null) x++;", "if (!vote.HasValue && vote == null) [vote.HasValue = false] [vote = null] x++;"),
        ("if (!IsBig) x++;", "if (!IsBig) [IsBig = true] x > 1 [x = 2]"),
        ("if (Is(3)) x++;", "if (Is(3)) [Is(3) = false] if (n == x) [n = 3] [x = 2] return false;"),
        ("switch (rights) { case 0: x = 0; break; default: x = 1; break; }", "switch (rights) [rights = Read | Write] x = 1;"),
        ("x = (mode, x) switch { (Mode.On, 2) when !isDone => 1, _ => 0 };",
            "x = (mode, x) switch { (Mode.On, 2) when !isDone => 1, _ => 0 }; [mode = On] [x = 2] [isDone = false]"),
        ("x = vote is true ? /* why */ x : 0;", "x = vote is true ? x : 0; [vote = null]"),
        ("for (int i = 1; i < x; i++) continue;",
            "for (int i = 1; i < x; i++) [i = 1] [x = 2] continue; for (int i = 1; i < x; i++) [i = 2] [x = 2]"),
        ("do x--; while (x > 1);", "x--; while (x > 1); [x = 1]"),
        ("try { foreach (int n in new[] { 4, 5 }) { x = n; break; } } finally { x++; }",
            "foreach (int n in new[] { 4, 5 }) x = n; break; x++;"),
        ("if (await Read() == 2) x = 0;",
            "if (await Read() == 2) if (isDone) [isDone = false] await Step.Next(); | "
            + "return x; if (await Read() == 2) [await Read() = 2] x = 0;"),
        ("await Step.When(() => x == 2); x = 0;", "await Step.When(() => x == 2); | x = 0;"),
    ];

    [Fact]
    public void Each_kind_of_branch_shows_its_way_and_its_values()
    {
        var assembly = Subject.Load(Subject.Compile(Cases.Select((test, index) => $$"""
            using System.Threading.Tasks;
            namespace Case{{index}};
            [Template] partial class Agent
            {
                {{Members}}
                [Async(When = nameof(IsFresh))]
                {{(test.Body.Contains("await") ? "async Task" : "void")}} Act() { {{test.Body}} isDone = true; }
            }
            """)));

        Assert.All(Cases.Index(), test =>
        {
            var trace = Subject.ModelIn(assembly, $"Case{test.Index}.Agent").Spec("forall i: AG !i.isDone").Verify().Counterexample!.Trace;
            var executed = new ExecutedLines(trace);
            var steps = trace.Moves.Select((_, step) => string.Join(" ", Assert.Single(executed.Of(step + 1)).Lines.Select(line =>
                line.Statement.Text + string.Concat(line.Values.Select(value => $" [{value}]")))));

            Assert.Equal($"{test.Item.Expected} isDone = true;", string.Join(" | ", steps));
        });
    }

    [Fact]
    public void The_text_and_the_page_show_the_await_at_which_a_step_stops_and_not_one_that_it_passes_by()
    {
        var verdict = PageShowsUnrunLines.Worker.Model.Spec("forall i, j: AG !(i.Inside && j.Inside)").Verify();

        Assert.Equal(
            ["PageShowsUnrunLines.cs:18 (flag.Taken = false), 20", "PageShowsUnrunLines.cs:21..23"],
            Regex.Matches(verdict.ToString(), " ran (.*)").Select(match => match.Groups[1].Value).Distinct());
        Assert.Contains(
            """<li value="18">while (flag.Taken) <samp>flag.Taken = false</samp></li><li value="20">await Step.Next();</li></ol>""",
            verdict.ToHtml());
        Assert.DoesNotContain("""<li value="19">""", verdict.ToHtml());
    }

    [Fact]
    public void Handlers_agents_long_steps_and_faults_are_shown()
    {
        var assembly = Subject.Load(Subject.Compile(["""
            [Template] partial class Agent
            {
                Agent boss; bool hasHeard, hasLed;
                [Async] void Lead(Others<Agent> others) { boss = this;
                    if (boss != null && others.All(other => !other.hasLed)) hasLed = true; }
                [OnOthers(nameof(Lead))] void Hear() { if (!hasHeard)
                    hasHeard = true; }
            }
            [Template] partial class Counter
            {
                bool isDone;
                [Async] void Count() { int n = 0;
                    while (n < 50) n++;
                    if (n == 50) throw new Exception("<n>"); isDone = true; }
            }
            """]));
        Model model = Subject.ModelIn(assembly, "Agent"), counter = Subject.ModelIn(assembly, "Counter");

        string text = model.Spec("forall i: AG !i.hasLed").Verify(agents: 4).ToString();
        var fault = Assert.Throws<ModelException>(() => counter.Spec("forall i: AG !i.isDone").Check());

        Assert.Contains(" ran line 5, 6 (boss = Agent 1, others.All(other => !other.hasLed) = true)\n", text);
        Assert.Contains(" Agent 2..4 ran line 7 (hasHeard = false), 8\n", text);
        Assert.Matches(@"ran line 13, 14 \(n = 0\), 14 \(n = 1\),[^!]* 80 more,\s+14[^!]*14 \(n = 50\),\s+15 \(n = 50\)", fault.Message);
    }
}

using PiisDsl.Generator;
using PiisDsl.Generator.Reading;
using PiisDsl.Tests.Generator.Evaluation;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Tests.Generator.Methods;

public sealed class AwaitTests
{
    const string Types = """
        enum Mode { Idle = 1, Busy = 2, Done = 4 }
        record struct Pair(Mode Mode, bool IsOn);
        """;

    static readonly string[] Actions =
    [
        "[Async] async Task Act() { x = (x + (await Step.Choose<bool>() ? 1 : 2) * (int)await Step.Choose<Mode>()) % 4; }",
        "[Async] async Task Act() { x ^= await Half(x + 1); } [Async] void Bump() => x = (x + 1) % 4; " +
            "async ValueTask<int> Half(int n) { await Step.Next(); return n / 2; }",
        "[Async] async Task Act(Mode mode) { var pair = await Make(mode); await Step.Next(); x = pair is (Mode.Busy, true) ? 1 : 2; } " +
            "async Task<Pair> Make(Mode mode) { " +
            "try { return new(mode, await Step.Choose<bool>()); } finally { await Step.Next(); x = 3; } }",
        "bool[] all = new bool[3]; [Async] async Task Act() { " +
            "foreach (bool one in all) { await Step.Next(); x = one ? x : (x + 1) % 4; } " +
            "all[x % 3] = await Step.Choose<bool>(); }",
        "[Async] async Task Act() { var bits = new bool[2]; for (int i = 0; i < 2; i++) bits[i] = await Step.Choose<bool>(); " +
            "x = bits.Count(bit => bit); }",
        "[Async] async Task Act() { switch (await Step.Choose<Mode>()) { case Mode.Idle: default: await Step.Next(); x = 1; break; " +
            "case Mode.Busy when await Step.Choose<bool>(): x = 2; break; } }",
        "[Async] Task Act() => Twice(() => Step1()); async Task Step1() { await Step.Next(); x = (x + 1) % 4; await Hook(); } " +
            "async Task Twice(Func<Task> run) { await run(); await run(); } protected virtual Task Hook() => Task.CompletedTask;",
        "[Async] async Task Act() { do x = (x + 1) % 4; while (x < 3 && await Step.Choose<bool>()); } " +
            "[Async] async Task Idle() => await Step.Next();",
        "[Capacity(1)] Queue<bool> queue = new(); [Async] async Task Act() { queue.Enqueue(true); await Step.Next(); " +
            "queue.Enqueue(false); x = queue.Dequeue() ? 1 : 2; await Step.When(() => x == 1); queue.Clear(); }",
        "Agent link; [Async] async Task Act(Agent peer, Others<Agent> others) { " +
            "var old = peer.link; await Step.When(() => others.All(o => o.x < 3)); " +
            "peer.link = this; others.ForEach(o => o.x = peer.x); await Step.Next(); x = old == await peer.Ask() ? 1 : 2; } " +
            "async Task<Agent> Ask() { await Step.Next(); return link; }",
        "[Async] async Task Act() { x = (await Same(x) + 2 * await Same(1) + await Same(await Same(x))) % 4; } " +
            "async Task<int> Same(int n) { await Step.Next(); return n; }",
        "[Async] async Task Act() { x = await Mix(1, await Mix(2, x)); } " +
            "async Task<int> Mix(int a, int b) { await Step.Next(); return (a + 2 * b) % 4; }",
        "Agent link; [Async] void Point(Agent peer) => link = link == null ? peer : null; " +
            "[Async] async Task Act() { x = await Ask() == await Ask() ? 1 : 2; } " +
            "async Task<Agent> Ask() { var seen = link; await Step.Next(); return seen; }",
        "[Async] async Task Act() { while (await Find() && !await Find()) x = 0; x = (x + 1) % 4; } async Task<bool> Find() { " +
            "if (await Step.Choose<bool>()) return false; switch (x) { case 1: return true; case 2: x = 3; break; } return x > 2; }",
    ];

    [Fact]
    public void The_real_method_and_its_steps_agree_wherever_an_await_stands()
    {
        var sources = Actions.Select((members, index) => $"using System.Threading.Tasks; namespace Case{index}; {Template(members)}");
        var assembly = Subject.Load(Subject.Compile([.. sources, Types]));

        Assert.All(Actions.Index(), action =>
        {
            var model = Subject.ModelIn(assembly, $"Case{action.Index}.Agent");
            Assert.InRange(Walk.AssertFollowsProgram(model, agents: 3), 4, int.MaxValue);
            var verdict = model.Spec("forall i: AG i.x == 0").Verify(agents: 2);
            Assert.Equal(Outcome.Fails, verdict.Outcome);
        });
    }

    [Theory]
    [InlineData("int dead = x; x = dead; await Step.Next(); dead = 1; x = dead;", "")]
    [InlineData("int copy = x; await Step.Next(); x = copy;", "copy 0..3")]
    [InlineData("x++; int mine = x; x--; await Step.Next(); x = mine / 2;", "mine 0..4")]
    [InlineData("while (true) { int seen = x; await Step.Next(); x = seen + 1; }", "seen 0..3")]
    [InlineData("while (true) { int next = x + 1; await Step.Next(); x = next; if (x > 3) x = 0; }", "next 1..4")]
    [InlineData("for (int i = 0; i < 3; i++) await Step.Next();", "i 0..2")]
    [InlineData("for (int i = 0; i < 2 && await Step.Choose<bool>(); i++) await Step.Next();", "i 0..1")]
    [InlineData("for (int i = x; i > 0; i -= 2) await Step.Next();", "i 1..3")]
    [InlineData("for (long i = 0; i != 40; ++i) for (int j = 0; j <= x; j++) await Step.Next();", "i 0..39, j 0..3")]
    [InlineData("int tries = 0; while (tries++ < 5) await Step.Next();", "tries 1..5")]
    [InlineData("int n = 0; while (true) { await Step.Next(); n = Math.Min(n + 1, 9); x = n % 4; }", "n 0..9")]
    [InlineData("byte n = 0; while (true) { await Step.Next(); x = n++ % 4; }", "n 0..255")]
    [InlineData("var mode = await Step.Choose<Mode>(); await Step.Next(); x = mode == Mode.Busy ? 1 : 0;", "mode the members of Mode")]
    [InlineData("var pair = new Pair(Mode.Idle, x > 1); await Step.Next(); x = pair.IsOn ? 1 : 0;", "pair.IsOn false and true")]
    [InlineData("while (true) { await Step.Next(); if (x is > 1 and var big) x = big - 1; }", "")]
    [InlineData("try { await Step.Next(); } finally { x = 0; }", "")]
    public void Only_locals_that_are_needed_later_are_state_and_the_code_gives_their_ranges(string body, string expected)
    {
        var compiled = Compile($"[Async] async Task Act() {{ {body} }}");

        Assert.Empty(compiled.CodeProblems);
        var locals = compiled.Shape.Templates[0].Fields.Skip(2)
            .Select(field => $"{field.Name["Act.".Length..]} {field.Domain.Description}");
        Assert.Equal(expected, string.Join(", ", locals));
    }

    [Theory]
    [InlineData("for (uint n = 0; ; n++) { await Step.Next(); x = (int)(n & 3); }", UnboundedLocal, "n")]
    [InlineData("await Task.Yield();", BadAwait, "await Task.Yield()")]
    [InlineData("await Task.Delay(1);", BadAwait, "await Task.Delay(1)")]
    [InlineData("await Help().ConfigureAwait(false);", BadAwait, "await Help().ConfigureAwait(false)")]
    [InlineData("_ = Help();", BadAwait, "Help()")]
    [InlineData("var task = Help(); await task;", BadAwait, "Help()")]
    [InlineData("Step.Next();", BadAwait, "Step.Next()")]
    [InlineData("Later(); async void Later() => await Step.Next();", BadAwait, "Later()")]
    [InlineData("await Again(); async Task Again() { await Step.Next(); if (x > 0) await Again(); }", BadAwait, "Again")]
    [InlineData("await Step.When(() => x++ > 1);", BadAwait, "await Step.When(() => x++ > 1)")]
    [InlineData("int n = 0; await Step.When(() => ++n > 1);", BadAwait, "await Step.When(() => ++n > 1)")]
    [InlineData("x = await Step.Choose<short>();", BadAwait, "await Step.Choose<short>()")]
    [InlineData("foreach (bool one in all) await Step.Next();", BadAwait, "await Step.Next()")]
    public void What_cannot_be_cut_into_steps_is_an_error(string body, object kind, string place)
    {
        const string Members = "bool[] all = [true]; [Async] void Renew() => all = [false]; async Task Help() => await Step.Next();";

        var problem = Assert.Single(Compile($"{Members} [Async] async Task Act() {{ {body} }}").CodeProblems);

        Assert.Equal(((ModelProblemKind)kind, place), (problem.Kind, Subject.TextAt(problem.Location)));
    }

    [Fact]
    public void An_action_of_one_step_cannot_start_a_method_of_several() => Assert.Equal(
        BadAwait, Assert.Single(Compile("async Task Help() => await Step.Next(); [Async] void Act() => _ = Help();").CodeProblems).Kind);

    [Theory]
    [InlineData("[Sync] async Task Act() { }", BadAction)]
    [InlineData("[Async] async Task<bool> Act() => true;", BadAction)]
    [InlineData("[Initial] async Task Act() { }", BadInitial)]
    [InlineData("[Async] async Task Act() { } [OnOthers(nameof(Act))] void Hear() { }", BadHandler)]
    public void Only_an_async_action_without_handlers_has_several_steps(string members, object kind) =>
        Assert.Equal((ModelProblemKind)kind, Assert.Single(Compile(members).Reading.Problems).Kind);

    [Fact]
    public void Outside_a_verification_the_awaits_say_what_they_are_for() => Assert.All(
        new Func<object>[] { Step.Next, () => Step.When(() => true), Step.Choose<bool> },
        call => Assert.Contains("only while a model is verified", Assert.Throws<InvalidOperationException>(call).Message));

    static string Template(string members) => $"[Template] partial class Agent {{ [Between(0, 3)] public int x; {members} }}";

    static CompiledModel Compile(string members)
    {
        var subject = Subject.Of($"using System.Threading.Tasks; {Template(members)} {Types}");
        return CompiledModel.Of(subject.Reading, subject.Previewed, default);
    }
}

using PiisDsl.Generator.Evaluation;
using PiisDsl.Language.Tables;

namespace PiisDsl.Tests.Generator.Evaluation;

public sealed class MemberTests
{
    [Fact]
    public void A_table_lists_states_moves_faults_and_labels()
    {
        var table = Subject.Of("""
            [Template] partial class Agent
            {
                [Between(0, 2)] int x = 1;
                int? Half => x % 2 == 0 ? x / 2 : null;
                [Async] bool Add(bool really) { if (really) x++; return really; }
            }
            """).Evaluate().Tables![0];

        Assert.Equal([1UL, 2UL], table.States);
        Assert.Equal([new Row(1, 0, 1, 0, 0), new Row(1, 1, Row.Faults, 0, 0)], table.Rows[0]);
        Assert.Equal([[1, 2], [null, 1]], table.Labels.Select(label => label.Values.ToArray()));
    }

    [Theory]
    [InlineData("""
        [Template] partial class Agent
        {
            byte a = Twice(2) is var four ? four : default;
            byte B { get; } = 3;
            byte C { get; set => field = (byte)(value + 1); } = 9;
            byte D { get => (byte)(field + 1); }
            bool? E { get; init; }
            Agent(byte start) { B += start; D += 5; E ??= true; }
            public Agent() : this(start: 7) => a = C = (byte)(a + C);
            static byte Twice(int n) => (byte)(2 * n);
            (byte, int) Pair => (a, B);
            [Async] void Act() => (a, C) = (Pair.Item1, (byte)(C % 16));
        }
        """)]
    [InlineData("""
        abstract class Root
        {
            protected byte x = 1;
            protected Root(int n) => x += (byte)(Step + n);
            protected abstract int Step { get; }
            protected virtual byte Level { get => x; set => x = (byte)(value % 50); }
            protected virtual int Size(int n = 1) => n;
            protected int Hidden() => 1;
            [Async] protected void Act() => Level += (byte)(Size() + Hidden());
        }
        class Middle : Root
        {
            protected Middle() : base(2) { }
            protected override int Step => 3;
            protected override int Size(int n = 2) => 2 * n;
        }
        [Template] partial class Agent : Middle
        {
            byte y = 4;
            protected override int Step => y + base.Step;
            protected override byte Level => (byte)(base.Level + 1);
            protected override int Size(int n = 3) => base.Size() + n;
            [Async] void Other() => Level = (byte)(Size() + Peek(this));
            static int Peek(Root root) => 2;
        }
        """)]
    [InlineData("[Template] partial record struct Agent(bool On) { byte n = 5; [Async] void Act() => (On, n) = (!On, (byte)(n | 2)); }")]
    [InlineData("[Template] partial struct Agent() { byte n = 5; readonly bool Odd => n % 2 == 1; " +
        "[Async(When = nameof(Odd))] void Act() => n++; }")]
    [InlineData("[Template] partial struct Agent { byte n = 5; public Agent() { n++; } [Async] void Act() => n /= 2; }")]
    [InlineData("""
        class Root { protected virtual byte N { get; } = 1; protected Root() => N += 2; protected byte Own => N; }
        [Template] partial class Agent : Root
        {
            byte seen;
            protected override byte N { get; } = 10;
            public Agent() => N += base.N;
            [Async] void Act() => seen = (byte)(Own + base.N);
        }
        """)]
    [InlineData("record Base { protected byte n = 2; } [Template] partial record Agent() : Base { [Sync] void Act() => n *= 2; }")]
    [InlineData("""
        [Template] partial class Agent
        {
            bool on;
            const bool Always = true;
            static bool Small(byte n) => n < 3;
            [Async(When = nameof(Always))] void Flip() => on ^= true;
            [Async(When = nameof(Small))] bool Pick(byte n) => on = n == 1;
            [OnOthers(nameof(Pick), When = nameof(on))] void Hear(byte n) => on = n == 2;
        }
        """)]
    [InlineData("""
        [Environment] partial class Pool
        {
            [Between(0, 2)] public int Free { get; private set; } = 2;
            public bool Take(int n = 1) { if (Free < n) return false; Free -= n; return true; }
            [Async] public void Give() => Free++;
        }
        [Template] partial class Agent
        {
            bool holds;
            bool May(bool twice, Pool pool) => !holds && pool is not { Free: 0 };
            [Async(When = nameof(May))]
            bool Enter(bool twice, Pool pool) { bool Get() => pool.Take(); return holds = Get() && (!twice || Get()); }
            [Async(When = nameof(holds))] void Leave(Pool pool) => Release(pool, this);
            [Sync] void Look(Pool pool) => holds &= pool.Free < 2;
            static void Release(Pool pool, Agent agent) { pool.Give(); agent.holds = false; }
        }
        """)]
    [InlineData("""
        [Environment] partial struct Light
        {
            public bool Red { get; set; }
            public readonly bool IsGreen() => !Red;
            public void Flip() => Red = !Red;
        }
        [Template] partial struct Agent
        {
            bool saw;
            [Async] void Flip(ref Light light) => light.Flip();
            [Async] void Look(in Light light) => saw = light.IsGreen() && !light.Red;
        }
        """)]
    [InlineData("""
        class Counter { public byte N; public void Add(Counter other) => N = (byte)((N + other.N + 1) % 4); }
        [Environment] partial class Shared : Counter;
        [Template] partial class Left : Counter { [Async] void Act(Shared shared) => Add(shared); }
        [Template] partial class Right : Counter { [Async] void Act(Shared shared) { shared.Add(this); Add(this); } }
        [Composition(typeof(Left), typeof(Right))] partial class Agent;
        """)]
    public void Types_and_their_members_behave_as_they_do_compiled(string source)
    {
        var subject = Subject.Of(source);

        subject.AssertAgrees();
        Assert.All(subject.Evaluate().Tables!, table => Assert.True(table.States.Count > 1));
    }

    [Theory]
    [InlineData("bool Bad => x.ToString().Length > 0;")]
    [InlineData("bool Bad => 6 / (3 - x) > 2;")]
    [InlineData("bool Bad() => ++x > 0;")]
    [InlineData("bool Bad => Bad;")]
    [InlineData("bool Bad() { for (long i = 0; i >= 0; i++) { } return true; }")]
    public void A_proposition_that_cannot_be_read_everywhere_loses_only_its_label(string proposition)
    {
        var subject = Subject.WithMembers($"{proposition} bool Good => x > 4; [Async] void Act() => x = (x + 1) % 10;");

        var table = subject.Evaluate().Tables![0];

        var names = subject.Reading.Shape.Templates[0].Propositions;
        Assert.Equal(["x", "Good"], table.Labels.Select(label => names[label.Proposition].Name));
        Assert.Equal([0, 0, 0, 0, 0, 1, 1, 1, 1, 1], table.Labels[1].Values);
    }

    [Theory]
    [InlineData("public Agent() { x = 5; x *= 2; }", "new Agent() sets Agent.x to 10, outside 0..9")]
    [InlineData("public Agent() => x = 1 / x;", "new Agent() throws")]
    [InlineData("public Agent() { while (x == 0) { } }", "new Agent() never returns")]
    public void A_constructor_that_gives_no_valid_state_is_told_apart(string constructor, string reason)
    {
        var fallback = Subject.WithMembers($"{constructor} [Async] void Act() => Console.Beep();").Evaluate().Fallback!;

        Assert.Equal((reason, FallbackKind.InvalidStart, "Agent"), (fallback.Reason, fallback.Kind, Subject.TextAt(fallback.Location)));
    }

    [Fact]
    public void Equal_sources_give_equal_tables()
    {
        const string Members = "byte y = 1; int Next() => (x + y) % 10; void Unused() { } [Async] void Act() => x = Next();";

        var (first, second) = (Subject.WithMembers(Members).Evaluate(), Subject.WithMembers(Members).Evaluate());

        Assert.NotNull(first.Tables);
        Assert.Equal(first.Tables, second.Tables, EqualityComparer<object?>.Default);
    }
}

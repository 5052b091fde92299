using Microsoft.CodeAnalysis.CSharp;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>Constructs that random code does not use in this way. Each runs in every state that it reaches, lowered and compiled.</summary>
public sealed class ConstructTests
{
    const string Types = """
        enum Mode { Idle, Busy }
        record struct Point([property: Between(0, 3)] int X, bool Up) { public int Move() => X = (X + 1) % 4; }
        readonly record struct Box<T>(T Content, bool IsOpen);
        struct Meter
        {
            [Between(0, 3)] public int Level = 2;
            public readonly bool IsFixed;
            public Meter(int level) : this() { Level = (Level + level) % 4; IsFixed = level > 2; }
            public int Half { readonly get => Level / 2; set => Level = value % 2 * 2; }
            public int this[int step] { get => Level + step; set => Level = (value + step) % 4; }
            public int Rise() => Level = (Level + 1) % 4;
            public void Reset() => this = new Meter(1);
            public void Deconstruct(out int level, out bool isFixed) => (level, isFixed) = (Level, IsFixed);
            public static implicit operator int(Meter meter) => meter.Level;
            public static Meter operator -(Meter meter) => new(3 - meter.Level);
        }
        static class Help
        {
            public static readonly int Limit = 3;
            public static readonly Point Home = new(1, true);
            [Conditional("NEVER")] public static void Log(int n) { }
            public static void Down(ref int n) { if (n > 3) { n--; Down(ref n); } }
            public static int Count(IEnumerable<int> all, int sought) => all.Count(one => one == sought);
            public static int Sum(params ReadOnlySpan<int> all) { int sum = 0; foreach (int one in all) sum += one; return sum; }
            public static int Nested(int n) { try { return n; } finally { if (n > 0) Nested(n - 1); } }
            public static Point Walk(int n) { try { return new(n % 4, false); } finally { if (n > 0) Walk(n - 1); } }
        }
        """;

    static readonly string[] Members =
    [
        "[Async] void Act() { ref int alias = ref x; alias = (alias + 1) % 10; }",
        "[Async] void Act() { var me = x > 4 ? null : this; me.x++; }",
        "[Async] void Act() { Help.Log(x++); x = (x + Help.Limit + Help.Home.X) % 10; }",
        "[Async] void Act([Between(0, 9)] int n) { x = n; Help.Down(ref x); }",
        "[Async] void Act([Between(0, 3)] int n) => x = Help.Nested(n) + Help.Walk(n).X;",
        "[Async] void Act() { for (int i = 0; i < 4; i++) try { try { if (i == x) break; if (i == 1) continue; if (i == 3) return; } " +
            "finally { x = (x + 1) % 10; } x = x * 2 % 10; } finally { x = (x + 3) % 10; } x /= 2; }",
        "[Async] void Act() { Func<int, int> next = n => n + x + 1; int Twice(Func<int, int> f) => f(f(0)); x = Twice(next) % 10; }",
        "[Async] void Act() => x = (Help.Sum(x, 1, 2) + Help.Count([1, x, 1], 1) + Enumerable.Range(1, x).Sum(n => n * n)) % 10;",
        "[Async] void Act() => x = Enumerable.Range(x, 3 - x).First(n => n > 1) + 1;",
        "[Async] void Act() { var seen = new bool[4]; seen[x] = true; x = Array.FindIndex(seen, one => one) + 1; }",
        "[Async] void Act(bool up) { x = up ? Interlocked.Increment(ref x) : Interlocked.Or(ref x, 2) + Volatile.Read(ref x); }",
        "Meter meter = new(1); [Async] void Act([Between(0, 3)] int n) { meter[n] += meter.Half++; x = -meter + meter.Rise(); }",
        "readonly Meter meter = new(0); Meter Copy { get; set; } [Async] void Act() { x = meter.Rise() + Copy.Rise(); Copy = -Copy; }",
        "Meter meter; [Async] void Act() { var (level, _) = meter; meter.Reset(); x = meter is (3, false) ? level + 1 : 0; }",
        "Point?[] points = [null, new(1, true)]; " +
            "[Async] void Act() { (points[0], points[1]) = (points[1], points[0]); x = points[0]?.Move() ?? 5; }",
        "Point[] points = new Point[2]; [Async] void Act() { foreach (var point in points) x = point.Move(); points[x % 2].Move(); }",
        "Box<Mode> box; " +
            "[Async] void Act(Box<Mode> next) { x = box == next ? 1 : box.Equals(default) ? 2 : 3; box = next with { IsOpen = true }; }",
        "[Between(0, 2)] int[] all = [0, 1, 2]; " +
            "[Async] void Act([Between(-1, 3)] int from, [Between(0, 2)] int to, [Between(-1, 3)] int n) " +
            "{ var old = (int[])all.Clone(); Array.Copy(all, from, all, to, n); x = old[to] + all[to]; }",
        "[Between(0, 2)] int[] all = [0, 1, 2]; [Async] void Act([Between(-1, 4)] int n) { var old = all.ToArray(); " +
            "x = all.Take(n).Sum() + all.Where(one => one > 0).Skip(n).LastOrDefault() + all.Skip(1).Take(n).Last(); " +
            "all = [old[1], old[2], old[0]]; }",
        "bool[][] grid = [new bool[2], new bool[2]]; [Async] void Act([Between(0, 2)] int i, [Between(0, 1)] int j) => grid[i][j] ^= true;",
        "bool[] all; public Agent() { all = new bool[3]; for (int i = 0; i < all.Length; i++) all[i] = i > 0; } " +
            "[Async] void Act() => all = [all[1], all[2], all[0]]; " +
            "[Async] void Wipe() { if (all.Any(one => one)) Renew(); } void Renew() => all = new bool[3];",
        "bool[] a = [true, false], b = new bool[2]; " +
            "[Async] void Act() { b = [.. a]; a = b.ToArray(); Array.Clear(b); a[x++ % 2] ^= true; }",
        "[Capacity(2)] Queue<Mode> queue = new(); Queue<Mode> Items => queue; [Async] void Put(Mode mode) => Items.Enqueue(mode); " +
            "[Async] void Turn(Mode mode) { queue.Enqueue(mode); x = (int)queue.Dequeue(); } [Async] void Drop() => queue = new();",
        "[Capacity(2)] Queue<bool> queue = []; [Async] void Put(bool it) => queue.Enqueue(it); " +
            "[Async] void Drain() { x = 0; while (queue.TryDequeue(out bool it)) x = 2 * x + (it ? 2 : 1); }",
        "(Mode Mode, Point? At) last; " +
            "[Async] void Act(Mode mode) { x = last == (mode, new Point(0, true)) ? 1 : 2; last = (mode, new(x % 2, true)); }",
        "[Async] void Act() { if (this is Heir heir) heir.Extra = true; x = 1; } partial class Heir : Agent { public bool Extra; }",
        $"[Async] void Act(byte n) => x = n switch {{ {string.Concat(Enumerable.Range(0, 60).Select(n => $"{n} => {n % 7}, "))}_ => 9 }};",
    ];

    [Fact]
    public void Each_construct_means_what_it_does_compiled()
    {
        var sources = Members.Select((members, index) =>
            $"namespace Case{index}; [Template] partial class Agent {{ [Between(0, 9)] int x; {members} }}");
        var compilation = Subject.Compile([.. sources, Types]);
        var assembly = Subject.Load(compilation);

        Assert.All(Members.Index(), member =>
        {
            var comparison = new Subject(compilation, $"Case{member.Index}.Agent").AssertAgrees(assembly);
            Assert.True(comparison.States > 1, "The code must get somewhere, or there is little to compare.");
        });
    }

    [Theory]
    [InlineData("", "DEBUG", "Debug.Assert(x < 2, $\"{x} is {this}\");", true)]
    [InlineData("", "TRACE", "Debug.Assert(x++ < 2);", false)]
    [InlineData("", "TRACE", "Trace.Assert(x < 2, $\"{x} is large\");", true)]
    [InlineData("", "DEBUG", "Trace.Assert(x < 2);", false)]
    [InlineData("#define DEBUG", "TRACE", "if (x == 2) Debug.Fail(\"two\");", true)]
    [InlineData("#undef DEBUG", "DEBUG", "Debug.Assert(x < 2);", false)]
    public void An_assertion_is_a_fault_where_it_is_compiled(string directive, string symbol, string assertion, bool isCompiled)
    {
        string source = $$"""
            {{directive}}
            using System.Diagnostics; using PiisDsl;
            [Template] partial class Agent { [Between(0, 9)] int x; [Async] void Act() { {{assertion}} x = (x + 1) % 5; } }
            """;
        var tree = CSharpSyntaxTree.ParseText(source, CSharpParseOptions.Default.WithPreprocessorSymbols(symbol));

        var table = new Subject(Subject.Compile([]).AddSyntaxTrees(tree)).Evaluate().Tables![0];

        Assert.Equal(isCompiled ? [1, 2, -1] : [1, 2, 3, 4, 0], table.Rows[0].Select(row => row.To));
    }

    [Theory]
    [InlineData("static void Use(Agent copy) => copy.Flip(); [Async] void Act() => Use(this);")]
    [InlineData("[Async] void Act() => this = default;")]
    [InlineData("[Async] void Act() => ((Agent)this).Flip();")]
    [InlineData("[Async] readonly void Act() => Flip();")]
    [InlineData("static void Use(in Agent it) => it.Flip(); [Async] void Act() => Use(this);")]
    public void A_template_that_is_a_struct_is_copied_where_the_compiler_copies_it(string members) =>
        Subject.Of($"[Template] partial struct Agent {{ bool on; [Async] void Flip() => on = !on; {members} }}").AssertAgrees();

    [Fact]
    public void Code_for_a_template_that_the_model_lacks_is_never_reached() => Subject.Of("""
        [Template] partial class Server { [Capacity(1)] public Queue<bool> Inbox = new(); public virtual (bool, bool) Ask() => default; }
        [Template] partial class Agent
        {
            Server server;
            bool on;
            [Async] void Send() { server?.Inbox.Enqueue(on); on = !on; }
            [Async] void Ask() => (on, _) = server.Ask();
            [Async] void Look(Others<Server> servers) => on = servers.All(other => other.Inbox.Count > 0);
        }
        """).AssertAgrees(agents: 2);

    [Theory]
    [InlineData("var old = all; all = new bool[2]; x = old[0] ? 1 : 0;", "an array or a queue while it is replaced")]
    [InlineData("bool Renew() { all = new bool[2]; return true; } all[0] = Renew();", "an array or a queue while a call replaces it")]
    [InlineData("x = all.Count(one => x++ > 0);", "a query whose function changes something")]
    [InlineData("all = other;", "an array that is not plainly new")]
    [InlineData("all = new bool[3];", "an array of another length")]
    [InlineData("var some = all; some = other;", "an assignment to a variable that holds an array or a queue")]
    [InlineData("for (int i = 0; i < 3; i++) queue.Enqueue(true); queue.Dequeue();", "a queue that holds more than its capacity")]
    [InlineData(
        "queue.Enqueue(true); foreach (bool item in queue) queue.Clear();", "a queue or a list that changes while it goes through it")]
    [InlineData("foreach (bool item in queue) queue.Enqueue(queue.Dequeue());",
        "a queue that it both fills and empties while going through it")]
    [InlineData("x = this switch { { x: 1 } when x++ > 5 => 0, { x: 2 } => 1, _ => 2 };",
        "a 'when' that changes the state, in a switch whose patterns read it")]
    public void What_only_real_objects_can_show_is_left_to_them(string body, string what)
    {
        const string Fields = "bool[] all = new bool[2], other = new bool[2]; [Capacity(1)] Queue<bool> queue = new();";

        var fallback = Subject.WithMembers($"{Fields} [Async] void Act() {{ {body} }}").Evaluate().Fallback;

        Assert.Equal($"'Agent.Act' uses {what}", fallback?.Reason);
    }
}

using Microsoft.CodeAnalysis;

namespace PiisDsl.Tests.Analyzers;

/// <summary>Each case is a template on a line of its own, so that one compilation serves them all.</summary>
public class PurityDiagnosticTests
{
    const string Shared = """
        using System.Collections.Frozen; using System.Collections.Immutable; using System.Diagnostics; using System.Threading;
        interface IGate { bool Try(); }
        class Gate : IGate { bool taken; public bool Try() => taken = !taken; }
        interface IRule { bool Allows(bool on); }
        class Rule : IRule { public bool Allows(bool on) => !on; }
        class Ticket { static int issued; public readonly int Number = issued++; }
        record Pair(int A, int B);
        """;

    [Fact]
    public Task State_outside_the_model_is_refused() => AssertEachGives(
        "PIIS035",
        "static readonly SemaphoreSlim S = new(1); [Async] void Go() => on = S.Wait(0);",
        "static readonly SemaphoreSlim S = new(1); [Async] void Go() => S.Release();",
        "static readonly SemaphoreSlim S = new(1); static readonly Func<int, bool> Try = S.Wait; [Async] void Go() => on = Try(0);",
        "static readonly int[] N = [0]; [Async] void Go() => Interlocked.Increment(ref N[0]);",
        "static readonly Gate G = new(); [Async] void Go() => on = G.Try();",
        "static int n; static readonly Func<int> Next = () => n++; [Async] void Go() => on = Next() > 0;",
        "[Async] void Go() => on = new Ticket().Number > 0;");

    [Fact]
    public Task What_is_not_known_to_be_pure_is_doubted() => AssertEachGives(
        "PIIS045",
        "static readonly SemaphoreSlim S = new(1); [Async] void Go() => on = S.CurrentCount > 0;",
        "static readonly SemaphoreSlim S = new(1); static SemaphoreSlim Get() => S; [Async] void Go() => on = Get().Wait(0);",
        "static readonly System.IO.MemoryStream S = new(); [Async] void Go() => on = S.ReadByte() > 0;",
        "static readonly Func<int> F = Make(); static Func<int> Make() { int n = 0; return () => n++; } [Async] void Go() => on = F() > 0;",
        "static readonly Action F = Make([]); static Action Make(List<int> log) => () => log.Add(1); [Async] void Go() => F();",
        "static readonly Func<bool> F = new Gate().Try; [Async] void Go() => on = F();",
        "static readonly Func<bool> F; [Async] void Go() => on = F();",
        "static readonly IGate G = new Gate(); [Async] void Go() => on = G.Try();",
        "static readonly int[] A = [0, 1]; [Async] void Go() => Array.Reverse(A);",
        "static readonly int[] A = [0, 1]; [Async] void Go() => new[] { 1 }.CopyTo(A, 0);",
        "static readonly int[] A = [0, 1]; [Async] void Go() => A.AsSpan()[0]++;",
        "static readonly int[] A = [0, 1]; [Async] void Go() { Span<int> all = A; all.Fill(1); }",
        "static readonly int[] A = [0], B = [1]; [Async] void Go() { var one = on ? A : B; one[0]++; }",
        "static readonly int[] A = [0]; [Async] void Go() { int[] one = [1]; if (on) one = A; one[0]++; }",
        "static readonly int[] A = [0]; static ref int First() => ref A[0]; [Async] void Go() => First()++;",
        "static readonly int[][] A = [[0]]; [Async] void Go() { foreach (var row in A) row[0]++; }",
        "static readonly List<int[]> A = [[0]]; [Async] void Go() => A.ForEach(row => row[0]++);",
        "static readonly Dictionary<int, Gate> A = []; [Async] void Go() => on = A.TryGetValue(1, out var gate) && gate.Try();",
        "static readonly object A = new Gate(); [Async] void Go() => on = A is Gate gate && gate.Try();",
        "static readonly List<int> A = []; static List<int> Log => A; [Async] void Go() => Log.Add(1);",
        "static readonly int[] A = [0]; static void Put(int[] a, bool really) { if (really) a[0]++; } [Async] void Go() => Put(A, true);",
        "static readonly IEnumerator<int> E = new List<int>().GetEnumerator(); [Async] void Go() => on = E.MoveNext();",
        "[System.Runtime.InteropServices.DllImport(\"c\")] static extern int rand(); [Async] void Go() => on = rand() > 0;",
        "[Async] void Go() => on = ((dynamic)new Gate()).Try();",
        "[Async] void Go() => on = AppContext.GetData(\"on\") is null;");

    [Fact]
    public Task Monitors_and_yields_are_told_that_an_action_is_atomic() => AssertEachGives(
        "PIIS046",
        "static readonly object L = new(); [Async] void Go() => on = Monitor.TryEnter(L);",
        "[Async] void Go() { bool seen = on; Thread.Yield(); on = !seen; }",
        "void Pause() => Thread.Sleep(1); [Async] void Go() => Pause();",
        "[Async] void Go() => SpinWait.SpinUntil(() => true);");

    [Fact]
    public Task Pure_code_raises_no_doubt() => AssertEachGives(
        null,
        "static readonly Lock L = new(); readonly object gate = new(); [Async] void Go() { lock (L) lock (gate) lock (this) on = true; }",
        "[Async] void Go() => on = Math.Max(int.Abs(-1), 0) > System.Numerics.BitOperations.Log2(3u) && Enum.IsDefined(Topology.Line);",
        "[Async] void Go() => on = new[] { on, true }.Where(bit => bit).Select(bit => $\"{bit}\".Length).Order().Sum() > 4;",
        "[Async] void Go() { Debug.Assert(on, $\"{on}\"); Trace.Assert(on); ArgumentOutOfRangeException.ThrowIfZero(1); }",
        "[Async] void Go() => on = on ? true : throw new InvalidOperationException(nameof(on) + Environment.NewLine);",
        "byte n; [Async] void Go() { Interlocked.Exchange(ref n, 1); Volatile.Write(ref on, Volatile.Read(ref n) > 0); }",
        "[Async] void Go() { var (a, b) = new Pair(1, 2) with { B = 3 }; on = (a, b) == (1, 3) && new Pair(a, b) != null; }",
        "[Async] void Go() { var seen = new HashSet<int> { 1 }; Span<int> s = stackalloc int[2]; s.Fill(1); on = seen.Add(s[0]); }",
        "[Async] void Go() { int? n = on ? 1 : null; on = n.HasValue && n.GetValueOrDefault().CompareTo(1) == 0 && new { n }.n > 0; }",
        "static readonly int[] A = [1, 0]; [Async] void Go() => on = A.Contains(1) && Array.IndexOf(A, 0) < A.Length && A[^1] == A.Max();",
        "static readonly int[] A = [1, 0]; [Async] void Go() { var a = A.ToArray(); Array.Sort(a); A.CopyTo(a, 0); Array.Copy(A, a, 1); }",
        "static readonly int[] A = [1, 0]; [Async] void Go() { int[] a = [.. A], b = A[1..], c = (int[])A.Clone(); a[0] = b[0] = c[0]++; }",
        "static readonly int[] A = [1]; static int[] Copy(int[] a) => [.. a]; [Async] void Go() { Copy(A)[0]++; new List<int>(A).Add(1); }",
        "static readonly int[][] A = [[1]]; [Async] void Go() { int sum = 0; foreach (var row in A) sum += row[0]; on = sum > 0; }",
        "static readonly Dictionary<int, int[]> A = []; [Async] void Go() => on = A.TryGetValue(1, out var row) && A.ContainsKey(row[0]);",
        "static readonly FrozenSet<int> A = [1]; static readonly ImmutableList<int> B = []; [Async] void Go() => A.Overlaps(B.Add(1));",
        "static readonly int[] A = F(); static int[] F() { int n = 0; return [.. \"ab\".Select(_ => n++)]; } [Async] void Go() => _ = A;",
        "static readonly int N = new Uri(\"a:b\").Port; static readonly Lazy<int> L = new(() => N); [Async] void Go() => on = L.Value > 0;",
        "static readonly Func<int, bool> F = Over(1); static Func<int, bool> Over(int n) => m => m > n; [Async] void Go() => on = F(2);",
        "static readonly Func<int, int>[] F = [Math.Abs, n => { n++; return n; }]; [Async] void Go() => on = F[1](2) > 0;",
        "static readonly IRule R = new Rule(); [Async] void Go() { IGate own = new Gate(); on = R.Allows(on) && own.Try(); }",
        "[Capacity(2)] Queue<bool> q = new(); bool[] a = new bool[2]; [Async] void Go() { q.Enqueue(a[0] = q.Peek()); Array.Reverse(a); }",
        "[Initial] bool Start(bool first) => on = first;",
        "[Async] void Go() { int count = 0; Action bump = () => count++; bump(); on = count > 0; }");

    [Fact]
    public Task A_guard_may_not_change_a_queue() => AssertEachGives(
        "PIIS037",
        "[Capacity(2)] Queue<bool> q = new(); bool Can => q.Dequeue(); [Async(When = nameof(Can))] void Go() { }");

    static async Task AssertEachGives(string? id, params string[] cases)
    {
        var templates = cases.Select((members, index) => $"[Template] partial class T{index} {{ bool on; {members} }}");
        var diagnostics = await EditorSession.Diagnose($"{Shared}\n{string.Join('\n', templates)}");
        var found = diagnostics.Where(IsComplaint).ToLookup(diagnostic => diagnostic.Location.GetLineSpan().StartLinePosition.Line);
        int firstLine = Shared.Split('\n').Length;
        Assert.Empty(found.Where(line => line.Key < firstLine).SelectMany(line => line));
        Assert.All(cases.Index(), each => Assert.True(
            found[firstLine + each.Index].Select(diagnostic => diagnostic.Id).SequenceEqual(id is null ? [] : [id]),
            $"{each.Item}\n{string.Join('\n', found[firstLine + each.Index])}"));
    }

    static bool IsComplaint(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error
        || (diagnostic.Severity == DiagnosticSeverity.Warning && !diagnostic.Id.StartsWith("CS", StringComparison.Ordinal));
}

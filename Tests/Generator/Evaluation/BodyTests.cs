using Microsoft.CodeAnalysis;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>Each body runs for n from 0 to 9 in every state that it reaches, evaluated and compiled.</summary>
public sealed class BodyTests
{
    const string Helpers = """
        [Flags] enum Rights : byte { None, Read, Write, All, Top = 128 }
        enum Mode { Idle, Busy, Done }
        static class Help
        {
            public static Mode Next(this Mode mode) => mode == Mode.Done ? Mode.Idle : mode + 1;
            public static int Digits(int a, int b = 2, Mode c = Mode.Done, int? d = null, int e = default) =>
                a + b * 2 + (int)c + (d ?? 1) + e;
            public static (int Low, int High) Split(int n) => (n % 3, n / 3);
            public static bool TryHalve(int n, out int half) { half = n / 2; return n % 2 == 0; }
            public static void Twice(ref int a, ref int b) { a++; b *= 2; }
            public static int Fib(int n) => n < 2 ? n : Fib(n - 1) + Fib(n - 2);
            public static int Line([System.Runtime.CompilerServices.CallerLineNumber] int line = 0) => line;
        }
        """;

    [Theory]
    [InlineData("x += n;")]
    [InlineData("x = 9 / n;")]
    [InlineData("if (n > 5) throw new ArgumentException($\"{n} is {nameof(x)}\"); x = n;")]
    [InlineData("x = n switch { 1 or 2 => 3, > 4 and < 8 => n, 9 => throw new Exception() };")]
    [InlineData("switch (n) { default: x = 1; break; case 1: case 2: x = 2; return; case var m when m > x: x = m; break; } x /= 2;")]
    [InlineData("Mode? m = n < 3 ? (Mode)n : null; switch (m) { case null: x = 1; break; case Mode.Busy: x = 2; break; }")]
    [InlineData("(x, n) = (n, x) switch { (0, _) => (1, 2), (var a, > 3) => (a, 0), var (a, b) => (b, a) }; x ^= n & 1;")]
    [InlineData("var (low, high) = Help.Split(n); (long wide, _) = Help.Split(x); x = low + high + (int)wide;")]
    [InlineData("var t = (a: n, b: (c: x, d: 1)); t.b = (t.b.d, t.b.c); t.a++; x = t.Item1 - t.b.c + Help.Split(t.b.d).High;")]
    [InlineData("var t = (1, 2, 3, 4, 5, 6, 7, n, x); t.Item9 = t.Item8; x = t.Item9 - t.Item1;")]
    [InlineData("(int? a, int b) = n > 4 ? (null, 1) : ((int?)n, 2); x = a ?? b;")]
    [InlineData("(int? a, long b) = (null, n); x = (a, b) == (default(int?), 3) ? 1 : 2;")]
    [InlineData("int Get(Mode? m = Mode.Done, long? k = 3, ulong big = ulong.MaxValue) => (int)m + (int)k + (int)(big % 2); x = Get();")]
    [InlineData("var (narrow, wide) = (((byte)n, x), (3L, (int?)0)); x = narrow != wide ? 1 : 2;")]
    [InlineData("var m = (Mode)n; m -= Mode.Busy; x = (m == 0 ? 1 : 0) + (int)(9 - m) % 5 + (int)(m - 0) % 2;")]
    [InlineData("x = Help.Digits(b: n++, a: n) % 7 + Help.Digits(0, d: 1, c: Mode.Idle) % 2 + Help.Line() % 2;")]
    [InlineData("x = (int)((Mode)(n % 3)).Next();")]
    [InlineData("if (Help.TryHalve(n, out var half) && Help.TryHalve(half, out _)) Help.TryHalve(half, out x);")]
    [InlineData("x = n; Help.Twice(ref x, ref x);")]
    [InlineData("x = Help.Fib(n) % 10;")]
    [InlineData("int sum = 0; void Down(int k) { if (k == 0) return; int own = k; Down(k - 1); sum += own * n; } " +
        "Down(x + 1); x = sum % 10;")]
    [InlineData("int Outer(int k) { int Inner() => k == 0 ? n : Outer(k - 1) + k; return Inner() + k; } x = Outer(3) % 10;")]
    [InlineData("checked { int Big() => int.MaxValue - 4 + n; x = Big() % 10; }")]
    [InlineData("byte b = (byte)n; checked { b <<= 5; } x = b % 10;")]
    [InlineData("var r = (Rights)(250 + n % 6); checked { r++; r += 2; } x = (int)r % 10;")]
    [InlineData("var r = (Rights)n; x = (r.HasFlag(Rights.All) ? 1 : 0) + ((~r & Rights.Top) != 0 ? 2 : 0) + (r - Rights.Write) % 5;")]
    [InlineData("x = Math.Clamp(max: 7, min: x, value: n) + int.Sign(n - 4) - byte.Min((byte)n, 1) + Math.Abs((sbyte)(n + 119)) / 127;")]
    [InlineData("for (int i = 0, j = n; ; i++, j--) { if (i >= j) break; switch (i) { case 1: continue; case 2: break; } x = i; }")]
    [InlineData("const int Step = 3; int? m = default; m ??= n; char c = 'a'; c += (char)m.Value; x = (c - 'a') / Step;")]
    [InlineData("int? m = n > 5 ? null : n; x = m is int ? m is { } k and not 2 ? k : 7 : null == m ? 8 : 9;")]
    [InlineData("x = this is { x: > 3 } ? 0 : n;")]
    public void Statements_and_expressions_mean_what_they_do_compiled(string body) => AssertAgrees(body, OptimizationLevel.Debug);

    // Where the compiler saves a copy or drops an unused value, a variable that changes or an operation that throws could show it.
    [Theory]
    [InlineData("var t = (n, x); (t.x, t.n) = t; x = t.n * 3 % 5 + t.x / 2;")]
    [InlineData("var t = (n, x); int Peek() => t.n; t = (1, Peek()); t = (t.x, t.n); x = t.n;")]
    [InlineData("var t = (n, x); x = t == (t.n++, t.x) ? n : 0;")]
    [InlineData("var t = (n, x); int Bump() => t.x++; x = t == (n, Bump()) ? n : 0;")]
    [InlineData("var t = (n, x); switch (t) { case (> 2, _) when (t.x = 5) > 9: break; " +
        "case (_, 5): x = 1; break; default: x = n; break; }")]
    [InlineData("bool Bump() => ++n > 99; x = n switch { > 2 when Bump() => 0, 4 => 9, var m => m };")]
    [InlineData("x = n switch { var m when ++m > 8 => 0, 4 => 9, var k => k };")]
    [InlineData("int Pick(ref int r) { bool Set() => (x = 4) < 0; return r switch { _ when Set() => 0, 4 => 9, _ => n }; } " +
        "x = Pick(ref x);")]
    [InlineData("int? m = n; int Clear() { m = null; return 0; } x = (m + Clear() ?? 0) + (m ?? 0);")]
    [InlineData("int? m = n; int? Clear() => m = null; x = m == Clear() ? 0 : n;")]
    [InlineData("int? m = n; int Clear() { m = null; return 0; } m += Clear(); x = m ?? 0;")]
    [InlineData("int Bump() => n++; (x, _) = (n, Bump());")]
    [InlineData("int Second(int a, int b) => b; x = Second(b: n, a: n = 0);")]
    [InlineData("x = n; _ = (9 / n, 1);")]
    [InlineData("x = n; switch (9 / n, x) { case (_, _): break; }")]
    [InlineData("x = n; int? m = null; _ = m + 9 / n;")]
    [InlineData("x = n; _ = (9 / n) is var _ || (9 / (n - 1)) * 0 == 0;")]
    [InlineData("x = n; _ = 9 / n * 0; _ = checked(int.MinValue + 1 - n) & 0; _ = checked((byte)(n * 30)) is >= 0;")]
    [InlineData("x = n; int? m = n > 6 ? null : n; _ = 9 / n == null; _ = (int)m > null;")]
    [InlineData("x = n; _ = null + (int?)(9 / n); _ = (int?)null * (9 / (n - 1));")]
    [InlineData("x = n; int zero = 0; if (9 / n > 0 && false) x = 0; if (9 / (n - 1) > 0 | true) { } _ = (n - 2) % (n - 2) / 1 + zero;")]
    public void Shortcuts_of_the_compiler_make_no_difference(string body)
    {
        AssertAgrees(body, OptimizationLevel.Debug);
        AssertAgrees(body, OptimizationLevel.Release);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 1)]
    public void The_overflow_setting_of_the_project_applies(bool checksOverflow, int faults)
    {
        string source = "[Template] partial class Agent { byte count; [Async] void Act() => count++; }";

        var comparison = new Subject(Subject.Compile([source], checksOverflow)).AssertAgrees();

        Assert.Equal((256, faults), (comparison.States, comparison.Faults));
    }

    static void AssertAgrees(string body, OptimizationLevel level)
    {
        var compilation = Subject.WithMembers($"[Async] void Act([Between(0, 9)] int n) {{ {body} }}", Helpers).Compilation;

        var comparison = new Subject(compilation.WithOptions(compilation.Options.WithOptimizationLevel(level))).AssertAgrees();

        Assert.True(comparison.States > 1, "The body must get somewhere, or there is little to compare.");
    }
}

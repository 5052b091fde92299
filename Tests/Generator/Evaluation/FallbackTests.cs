using Microsoft.CodeAnalysis.CSharp;
using PiisDsl.Generator.Evaluation;

namespace PiisDsl.Tests.Generator.Evaluation;

public sealed class FallbackTests
{
    const string Unbound = "code that has errors or depends on generated code";
    const string UserDefined = "a user-defined operator or conversion";

    const string Helpers = """
        enum Mode { Idle, Busy }
        interface IShape { static int Sides() => 3; }
        class Primed { static Primed() { } public static int One() => 1; }
        static partial class Help
        {
            public static int Count;
            public static partial int Split();
            public static partial int Split() => 1;
            public static async void Later() { }
            public static ref int Slot(ref int n) => ref n;
            public static void Deconstruct(this int n, out int a, out int b) => a = b = n;
            extension(Mode mode)
            {
                public static Mode operator !(Mode other) => Mode.Busy;
                public static int Zero() => 0;
                public static bool operator true(Mode other) => true;
                public static bool operator false(Mode other) => false;
                public static bool operator ==(Mode left, long right) => true;
                public static bool operator !=(Mode left, long right) => true;
            }

            extension(ref bool flag)
            {
                public void operator ++() => flag = true;
                public void operator +=(int n) => flag = true;
            }
        }
        """;

    [Theory]
    [InlineData("switch (x) { case 0: goto default; default: break; }", "a goto statement", "goto")]
    [InlineData("x = Environment.ProcessorCount;",
        "'Environment.ProcessorCount', which has no source in this project", "Environment.ProcessorCount")]
    [InlineData("Console.WriteLine(x);", "'Console.WriteLine', which has no source in this project", "Console.WriteLine(x)")]
    [InlineData("x = (int)(x * 0.5);", "a value of type 'double'", "x * 0.5")]
    [InlineData("x = (int)((nint)x + 1);", "a value of type 'nint'", "(nint)x + 1")]
    [InlineData("x = (object)x is int ? 1 : 0;", "a value of type 'object'", "(object)x")]
    [InlineData("new Agent().x = 1;", "a value of type 'Agent'", "new Agent()")]
    [InlineData("int y = 0; (x > 0 ? ref x : ref y) = 1;", "'x > 0 ? ref x : ref y'", "x > 0 ? ref x : ref y")]
    [InlineData("x = Help.Count;", "the static field 'Help.Count', which is not const", "Help.Count")]
    [InlineData("x = Primed.One();", "'Primed.One', which belongs to a type with a static constructor", "Primed.One()")]
    [InlineData("x = Help.Split();", "'Help.Split', which is partial", "Help.Split()")]
    [InlineData("Help.Later();", "'Help.Later', which is async", "Help.Later()")]
    [InlineData("x = Help.Slot(ref x);", "'Help.Slot', which returns a reference", "Help.Slot(ref x)")]
    [InlineData("x = IShape.Sides();", "'IShape.Sides', which belongs to an interface", "IShape.Sides()")]
    [InlineData("x = Mode.Zero();", "'Zero', which is an extension member or a delegate", "Mode.Zero()")]
    [InlineData("x = (int)!(Mode)x;", UserDefined, "!(Mode)x")]
    [InlineData("var m = (Mode)x; if (m) x = 1;", UserDefined, "m")]
    [InlineData("bool b = false; b++;", "'b++'", "b++")]
    [InlineData("bool b = false; b += 1;", "'b += 1'", "b += 1")]
    [InlineData("var (l, r) = (((Mode)x, 1), (5L, 1)); x = l == r ? 1 : 0;", "'l == r'", "l == r")]
    [InlineData("int? n = null; x = (x, (int)n) == (5, 1) ? 1 : 0;",
        "a cast that may throw in a comparison of tuples", "(int)n")]
    [InlineData("(x, _) = x;", "a deconstruction of 'int'", "(x, _) = x")]
    [InlineData("x = x is (1, 1) ? 1 : 0;", "'(1, 1)'", "(1, 1)")]
    [InlineData("int? n = x; x = n is IComparable ? 1 : 0;", "a test for another type", "n is IComparable")]
    [InlineData("var t = (x, x); (x, _) = ((byte, byte))t;", "'((byte, byte))t'", "((byte, byte))t")]
    [InlineData("int? n = null; x = n.GetValueOrDefault((n = 1) ?? 2);",
        "'Nullable.GetValueOrDefault', which has no source in this project", "n.GetValueOrDefault((n = 1) ?? 2)")]
    [InlineData("x = (int.MinValue + x) % (x - 1);", "a division of the least integer by -1", "Act")]
    [InlineData("x = Generated.Value;", Unbound, "Generated.Value")]
    [InlineData("Missing(x);", Unbound, "Missing(x)")]
    [InlineData("x = true;", Unbound, "true")]
    [InlineData("x = 1L + x;", Unbound, "1L + x")]
    [InlineData("x = ;", Unbound, ";")]
    [InlineData("int Get(int n = Generated.Value) => n; x = Get();", Unbound, "Generated.Value")]
    public void A_body_is_declined_at_what_cannot_be_reproduced(string body, string what, string place) =>
        AssertDeclined(Subject.WithMembers($"[Async] void Act() {{ {body} }}", Helpers), $"'Agent.Act' uses {what}", place);

    [Theory]
    [InlineData("static int Count { get; set; } [Async] void Act() => x = Count;", "'Agent.Count' is static state", "get")]
    [InlineData("static Agent() { }", "'new Agent' belongs to a type with a static constructor", "Agent")]
    [InlineData("public Agent(int n = 1) => x = n;",
        "'Agent' has a constructor with optional parameters, or none without parameters", "Agent")]
    [InlineData("void Down(ref int n) { int m = n - 1; if (m > 0) Down(ref m); } [Async] void Act() { int n = 2; Down(ref n); }",
        "'Agent.Down' is more than 12 calls deep in calls that pass on a lambda or a local", "Down")]
    [InlineData("int Next => x++; [Async] bool Act() => this is { Next: 1 };",
        "'Agent.Act' uses a pattern on a property that may change something", "Next: 1")]
    public void A_member_is_declined_at_what_cannot_be_reproduced(string members, string reason, string place) =>
        AssertDeclined(Subject.WithMembers(members), reason, place);

    [Theory]
    [InlineData(";Microsoft.Extensions.Validation.Generated", null)]
    [InlineData("Microsoft.Extensions.Validation.Generated;Weaver", "'Agent.Act' uses a call that an interceptor may replace")]
    public void Calls_are_declined_where_another_generator_may_intercept_them(string namespaces, string? reason)
    {
        var options = CSharpParseOptions.Default.WithFeatures([new("InterceptorsNamespaces", namespaces)]);
        string source = "[Template] partial class Agent { bool on; void Flip() => on = !on; [Async] void Act() => Flip(); }";

        Assert.Equal(reason, new Subject(Subject.Compile([source], options: options)).Evaluate().Fallback?.Reason);
    }

    [Fact]
    public void Source_of_another_project_counts_as_a_library()
    {
        var library = Subject.Compile(["public static class Library { public static bool Yes() => true; }"]).WithAssemblyName("Library");
        var compilation = Subject.Compile(["[Template] partial class Agent { [Async] bool Act() => Library.Yes(); }"]);

        AssertDeclined(
            new Subject(compilation.AddReferences(library.ToMetadataReference())),
            "'Agent.Act' uses 'Library.Yes', which has no source in this project",
            "Library.Yes()");
    }

    [Fact]
    public void Half_typed_code_never_surprises_the_evaluator()
    {
        const string Body = "var (a, b) = (x, F(k: 1)); int F(int k = 2) => k switch { > 1 and var m => m, _ => P++ }; " +
            "for (int? i = 0; i < 2; i++) switch (a, b) { case (1, _) when i is { } j: x = Math.Min(j, (byte)a); break; }";

        for (int length = 0; length < Body.Length; length++)
        {
            var evaluation = Subject.WithMembers($"byte P {{ get; set; }} [Async] void Act() {{ {Body.Remove(length, 1)} }}").Evaluate();
            Assert.DoesNotContain("could not be evaluated", evaluation.Fallback?.Reason ?? "", StringComparison.Ordinal);
        }
    }

    internal static void AssertDeclined(Subject subject, string reason, string place)
    {
        var evaluation = subject.Evaluate();

        Assert.Null(evaluation.Tables);
        Assert.Equal(reason, evaluation.Fallback!.Reason);
        Assert.Equal(place, Subject.TextAt(evaluation.Fallback.Location));
        Assert.Equal(FallbackKind.NeedsRealMethods, evaluation.Fallback.Kind);
    }
}

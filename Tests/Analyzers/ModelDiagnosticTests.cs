using static PiisDsl.Tests.Analyzers.EditorSession;

namespace PiisDsl.Tests.Analyzers;

public class ModelDiagnosticTests
{
    [Theory]
    [InlineData("""[Template, Spec("S", "true"), Spec(«"S"», "true")] partial class T;""", "PIIS011 another spec named 'S'")]
    [InlineData("""[Template, Spec(«"is safe"», "true")] partial class T;""", "PIIS011 C# identifier")]
    [InlineData("""[Template, Spec("S", "true", MaxAgents = «-1»)] partial class T;""", "PIIS012 MaxAgents cannot be negative")]
    [InlineData("[Template] class «T»;", "PIIS016 'T' must be partial")]
    [InlineData("class «Outer» { [Template] partial class T; [Template] partial class U; }", "PIIS016 'Outer', which contains 'T'")]
    [InlineData("[Template] partial class «T»<V>;", "PIIS017 is generic")]
    [InlineData("[Template] abstract partial class «T»;", "PIIS017 'abstract'")]
    [InlineData("[Template] partial class «T» { T(bool on) { } }", "PIIS018 constructor without parameters")]
    [InlineData("[Template] partial class T { bool «Model»; }", "PIIS019 generated member named 'Model'")]
    [InlineData("[Template] partial class «T» : Exception;", "PIIS020 in another assembly")]
    [InlineData("[Template] partial class T { double «x»; }", "PIIS021 'x' has the type 'double'")]
    [InlineData("[Template] partial class T { short «x»; }", "PIIS022 add [Between(min, max)]")]
    [InlineData("[Template] partial class T { [«Between(3, 1)»] int x; }", "PIIS023 The range is empty")]
    [InlineData("[Template] partial class T { [Between(0, 3)] int x = «4»; }", "PIIS024 'x' starts as 4, outside 0..3")]
    [InlineData("[Template] partial class T { [Between(0, 3)] int x; «T»() { x = 2; x *= 2; } }", "PIIS024 outside 0..3")]
    [InlineData("[Template] partial class «T» { byte[] a = new byte[512]; bool b; }", "PIIS025 takes 4,097 bits")]
    [InlineData("[Template] partial class T { [Async, Sync] void «Go»() { } }", "PIIS026 both [Async] and [Sync]")]
    [InlineData("[Template] partial class T { [Async] static void «Go»() { } }", "PIIS026 is static")]
    [InlineData("[Template] partial class T { [Async] async void «Go»() { } }", "PIIS026 C# async method")]
    [InlineData("[Template] partial class T { [Async] void Go(string «s») { } }", "PIIS027 's' has the type 'string'")]
    [InlineData("[Template] partial class T { [Async] void «Go»(byte a, byte b, byte c) { } }", "PIIS028 combinations of arguments")]
    [InlineData("""[Template] partial class T { [Async(When = «"Ready"»)] void Go() { } }""", "PIIS029 no member 'Ready'")]
    [InlineData("""[Template] partial class T { [OnOthers(«"Go"»)] void Hear() { } }""", "PIIS030 not an async action")]
    [InlineData("""
        [Environment] partial class E;
        [Environment] partial class F;
        [Template] partial class T { [Async] void Go(E e) { } [Async] void Stop(F «f») { } }
        """, "PIIS031 two environments")]
    [InlineData("class T; [Composition(typeof(«T»))] partial class C;", "PIIS032 'T' is not a [Template]")]
    [InlineData("""[«Spec("S", "true")»] class T;""", "PIIS033 would never be checked")]
    [InlineData("class T { [«Async»] void Go() { } }", "PIIS033 would never be taken")]
    [InlineData("[Template] partial class T { void Go() { [«Sync»] void Inner() { } } }", "PIIS033 inside another member")]
    [InlineData("[Template] partial class T { Action Go() => [«Async»] () => { }; }", "PIIS033 inside another member")]
    [InlineData("[assembly: VerifySpecs(typeof(«string»))] [assembly: CLSCompliant(false)]", "PIIS034 'String' is not a [Template]")]
    [InlineData("[Template] partial class T { bool on; [Async] void Go() { «while» (!on) { } } }", "PIIS039 never returns")]
    public Task Each_kind_of_mistake_has_its_id(string source, string expected) => Check(source, expected);

    [Fact]
    public Task Tables_at_first_use_come_with_the_reason() => Check(
        "[Template] partial class T { bool on; [Async] void Go() => on = «bool.Parse(\"true\")»; }",
        "PIIS040 The tables of 'T' are built at first use, by running its methods, because 'T.Go'");

    [Fact]
    public Task A_mistake_in_a_shared_type_is_reported_once() => Check(
        """
        [Environment] partial class E { public short «Count»; }
        [Template] partial class T { [Async] void Go(E e) { } }
        [Template] partial class U { [Async] void Go(E e) { } }
        [Composition(typeof(T), typeof(U))] partial class C;
        """,
        "PIIS022 'Count'");

    [Fact]
    public async Task Half_typed_code_crashes_no_analyzer()
    {
        const string source = """
            [assembly: VerifySpecs(typeof(Train))]
            [Environment] partial class Signal { public bool Red; [Sync] void Tick() => Red = !Red; }
            [Template, Spec("Safe", "forall i, j: AG (i.In -> K(i, !j.In))", Fair = true), Spec("Ends", @"forall i: AF i.Far()")]
            partial class Train
            {
                static readonly int[] Steps = [1, 2];
                [Between(0, 3)] int place = 1;
                public bool In { get; private set; }
                bool Far() => (place, In) is (> 1, false) && Steps[0]++ > Random.Shared?.Next();
                [Async(When = nameof(Far))] void Enter(Signal signal, bool fast) { var s = signal; (In, s.Red) = (fast, true); }
                [OnOthers(nameof(Enter))] void Wait() { void Back(ref int x) => x--; Back(ref place); Model.Spec("AF i.In", fair: false); }
            }
            [Composition(typeof(Train)), Spec("Any", "forall Train t: t.In")] partial class Line;
            """;
        var random = new Random(1);
        for (int round = 0; round < 80; round++)
        {
            int start = random.Next(source.Length);
            string damaged = round % 4 == 0 ? source[..start] : source.Remove(start, Math.Min(random.Next(1, 12), source.Length - start));

            var crashes = (await Diagnose(damaged)).Where(diagnostic => diagnostic.Id == "AD0001").ToList();

            Assert.True(crashes.Count == 0, $"{damaged}\n{string.Join("\n", crashes.Select(crash => crash.Descriptor.Description))}");
        }
    }
}

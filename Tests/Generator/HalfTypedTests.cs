using Microsoft.CodeAnalysis.CSharp;

namespace PiisDsl.Tests.Generator;

public class HalfTypedTests
{
    const string Source = """
        [assembly: VerifySpecs(typeof(N.Room))]
        namespace N;
        [Composition(typeof(Lamp), typeof(Gate)), Spec("A", "AG !env.Shut", Fair = true)] partial class Room;
        [Environment] partial record Gate([Between(0, 1)] int N = 0) { public bool Shut; [Async] public void Open() => Shut = false; }
        [Template, Spec("B", "forall i: AG i.mode == Off")]
        partial class Lamp : Base<int>
        {
            enum Mode : byte { Off, On = 2 }
            Mode? mode = Mode.Off;
            [Between(0, 3)] int Level { get; set; }
            Lamp() { Level = 1; }
            bool Can => Level < 3;
            [Async(When = nameof(Can))] void Go(Gate gate, [Between(0, 1)] int by) { Level += by; gate.Shut = true; }
            [OnOthers(nameof(Gate.Open))] void Dim() => mode = null;
        }
        class Base<T> { protected bool flag; }
        """;

    const string Linked = """
        record struct S([Between(0, 1)] int N, Seat? Who);
        [Template(Topology = Topology.Ring)] partial class Seat
        {
            [Capacity(1)] System.Collections.Generic.Queue<S?> q = new();
            (bool, bool[] B) t = (true, new bool[1]);
            [Initial] void Start(bool on) { }
            [Async] bool Go(Seat? s, Others<Seat> o) => s < Next;
        }
        """;

    const string Driven = """
        [Template] partial class T { byte n; [Async] void Go((bool, byte) by) { } }
        [Driver(typeof(T), Agents = 2)] class D : B { public void Go(int t, (bool, byte X) by) { } }
        class B { public byte n(int t) => 0; }
        """;

    [Fact]
    public void A_model_that_ends_in_or_after_any_token_is_survived() => Assert.All(
        SyntaxFactory.ParseTokens(Source).SelectMany(token => new[] { token.Span.End - (token.Span.Length / 2), token.Span.End })
            .Distinct(),
        length => Survives(Source[..length]));

    [Theory]
    [InlineData(Source)]
    [InlineData(Linked)]
    [InlineData(Driven)]
    public void Every_missing_token_is_survived(string source) =>
        Assert.All(SyntaxFactory.ParseTokens(source), token => Survives(source.Remove(token.SpanStart, token.Span.Length)));

    static void Survives(string source)
    {
        var run = new GeneratorRun(source);
        Assert.Empty(run.Result.GeneratedSources.SelectMany(generated => generated.SyntaxTree.GetDiagnostics()));
        Assert.All(run.Readings.SelectMany(reading => reading.Problems), problem => Assert.True(problem.Location.IsInSource));
    }
}

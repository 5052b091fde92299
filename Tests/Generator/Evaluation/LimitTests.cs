namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>The limits of lowering: what they let through, and what they say.</summary>
public sealed class LimitTests
{
    const int Links = 100;

    static readonly string[] Chains =
    [
        $"{Each(Links, n => $"if (x == {n}) x = {n + 1}; else ")} isDone = true;",
        $"{Each(Links, n => $"if (x == {n}) {{ x = {n + 1}; PAUSE }} else ")} {{ isDone = true; }} x += 0;",
        $"isDone = x == {Links}; x = {Each(Links, n => $"x == {n} ? {n + 1} : ")} x;",
        $"if ({Each(Links, n => $"x != {n} && ")} !isDone) isDone = true; else if (!isDone) x++;",
        $"if ({Each(Links, n => $"x == {n} || ")} false) x++; else isDone = true;",
        $"isDone = x == {Links}; x = x switch {{ {Each(Links, n => $"{n} => {n + 1}, ")} _ => x }};",
    ];

    [Fact]
    public void A_flat_chain_is_lowered_and_verified_also_with_references_and_awaits()
    {
        string[] frames =
        [
            "[Async] void Act() { # }", "Agent friend; [Async] void Act() { friend = this; # }",
            "[Async] async Task Act() { await Step.Next(); # }",
        ];
        var sources = Chains.SelectMany(chain => frames.Select(frame => frame.Replace("#", chain)
            .Replace("PAUSE", frame.Contains("await", StringComparison.Ordinal) ? "await Step.Next();" : ""))).ToList();
        var compilation = Subject.Compile(sources.Select((action, index) => $$"""
            using System.Threading.Tasks;
            namespace Case{{index}};
            [Template] partial class Agent { [Between(0, {{Links}})] int x; bool isDone; {{action}} }
            """));
        var assembly = Subject.Load(compilation);

        Assert.All(Enumerable.Range(0, sources.Count), index =>
        {
            var model = Subject.ModelIn(assembly, $"Case{index}.Agent");
            Assert.NotNull(model.Behaviour.EntryOf(0, 0));
            Assert.Equal(Outcome.Holds, model.Spec($"forall i: AG (i.isDone -> i.x == {Links})").Verify().Outcome);
            Assert.Equal(Outcome.Fails, model.Spec("forall i: AG !i.isDone").Verify(agents: 1).Outcome);
        });
    }

    [Fact]
    public void The_longest_chains_fit_a_small_stack()
    {
        string deep = Each(170, _ => "if (x < 9) ");
        Subject[] subjects =
        [
            Subject.WithMembers($"[Async] void Act() {{ {deep} {{ {Each(250, n => $"if (x == {n}) x = 1; else ")} x = 0; }} }}"),
            Subject.WithMembers($"[Async] void Act() {{ {deep} x = {Each(250, n => $"x == {n} ? 1 : ")} 0; }}"),
        ];
        List<string?> reasons = [];

        var thread = new Thread(() => reasons.AddRange(subjects.Select(subject => subject.Evaluate().Fallback?.Reason)), 1024 * 1024);
        thread.Start();
        thread.Join();

        Assert.Equal([null, null], reasons);
    }

    [Fact]
    public void A_longer_chain_is_declined_with_the_limit() => FallbackTests.AssertDeclined(
        Subject.WithMembers($"[Async] void Act() {{ {Each(252, n => $"if (x == {n}) x = 1; else ")} x = 0; }}"),
        "'Agent.Act' chains more than 250 conditions with else if, ?:, && or ||",
        "Act");

    [Theory]
    [InlineData(20, "a", "structs or tuples that are nested more than 16 levels deep")]
    [InlineData(14, "a, b, c, d, e, f, g, h", "a struct or tuple of more than 4,096 values")]
    public void Structs_within_structs_are_declined_with_the_limit_even_if_they_are_empty(int levels, string fields, string what)
    {
        string types = $"struct S0 {{ }} {Each(levels, n => $"struct S{n + 1} {{ S{n} {fields}; }} ")}";

        var fallback = Subject.WithMembers($"[Async] void Act() {{ S{levels} all = default; }}", types).Evaluate().Fallback;

        Assert.Equal($"'Agent.Act' uses {what}", fallback?.Reason);
    }

    [Fact]
    public void Little_syntax_that_makes_much_code_is_declined_with_the_limit()
    {
        string body = $"var all = new int[4096]; {Each(5000, _ => "Array.Clear(all); ")}";

        var fallback = Subject.WithMembers($"[Async] void Act() {{ {body} }}").Evaluate().Fallback;

        Assert.Equal("'Agent' has too much code: it takes more than 2,000,000 nodes and registers", fallback?.Reason);
    }

    static string Each(int count, Func<int, string> write) => string.Concat(Enumerable.Range(0, count).Select(write));
}

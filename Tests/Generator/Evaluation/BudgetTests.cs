using PiisDsl.Generator.Evaluation;
using PiisDsl.Language.Tables;

namespace PiisDsl.Tests.Generator.Evaluation;

public sealed class BudgetTests
{
    [Theory]
    [InlineData("[Between(0, 9999)] int n; [Async] void Act() => n++; [Async] void Add() => x++;",
        "Agent has more than 10,000 local states")]
    [InlineData("[Between(0, 999999)] int n; [Async] void Act() => n++;", "Agent has more than 1,000 local states")]
    [InlineData("byte[] all = new byte[8];", "Agent has more than 64 bits")]
    [InlineData("byte n; [Async] void Act(byte to) => n = to;", "'Agent' has more than 20,000 transitions")]
    [InlineData("[Async] void Act(byte a, byte b) { }", "'Agent.Act' has more than 4,096 combinations of arguments")]
    [InlineData("[Async] void Act(byte n) { for (int i = 0; i < 20000; i++) { } }", "'Agent' takes more than 15,000,000 steps to evaluate")]
    [InlineData("Agent peer;", "its agents refer to each other")]
    public void A_model_beyond_the_budget_for_tables_makes_do_with_its_program(string members, string reason)
    {
        var (tables, fallback, _) = Subject.WithMembers(members).Evaluate();

        Assert.Null(tables);
        Assert.Equal((FallbackKind.ProgramSuffices, reason), (fallback!.Kind, fallback.Reason));
    }

    [Theory]
    [InlineData("[Async] void Act() { for (long i = 0; i >= 0; i++) { } }",
        "'Agent.Act' is still running after 1,000,000 steps of one call", "for")]
    [InlineData("int F(int n) => n == 0 ? 0 : F(n - 1) + F(n - 1); [Async] void Act() => F(60);",
        "'Agent.F' is still running after 1,000,000 steps of one call", "F")]
    [InlineData("int F(int n) => F(n + 1); [Async] void Act() => F(0);", "'Agent.F' is called more than 400 calls deep", "F")]
    public void A_call_beyond_its_budget_is_left_to_first_use(string members, string reason, string place) =>
        FallbackTests.AssertDeclined(Subject.WithMembers(members), reason, place);

    [Fact]
    public void Deep_syntax_is_declined_before_it_is_bound() => FallbackTests.AssertDeclined(
        Subject.WithMembers($"[Async] void Act() => x = x{Times(1000, " + x")};"),
        "'Agent.Act' is nested more than 200 levels deep",
        "Act");

    [Fact]
    public void Tuples_that_double_in_size_are_declined()
    {
        string doublings = string.Concat(Enumerable.Range(0, 13).Select(level => $"var t{level + 1} = (t{level}, t{level}); "));

        var fallback = Subject.WithMembers($"[Async] void Act() {{ var t0 = x; {doublings} }}").Evaluate().Fallback;

        Assert.Equal("'Agent.Act' uses a struct or tuple of more than 4,096 values", fallback!.Reason);
        Assert.StartsWith("t13", Subject.TextAt(fallback.Location), StringComparison.Ordinal);
    }

    [Fact]
    public void The_deepest_code_within_the_budgets_fits_a_small_stack()
    {
        string chain = string.Concat(Enumerable.Range(0, 2000).Select(index => $"void M{index}() => M{index + 1}(); "));
        Subject[] subjects =
        [
            Subject.WithMembers($"int F(int n) => F(n + 1){Times(190, " + x")}; [Async] void Act() => F(0);"),
            Subject.WithMembers($"void F(int n) {{ {Times(190, "if (x == 0) ")} F(n + 1); }} [Async] void Act() => F(0);"),
            Subject.WithMembers($"{chain} void M2000() {{ }} [Async] void Act() => M0();"),
        ];
        List<string?> reasons = [];

        var thread = new Thread(() => reasons.AddRange(subjects.Select(subject => subject.Evaluate().Fallback?.Reason)), 1024 * 1024);
        thread.Start();
        thread.Join();

        Assert.Equal(subjects.Length, reasons.Count);
        Assert.All(reasons, reason => Assert.EndsWith("is called more than 400 calls deep", reason, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("void Spin() { while (x == 2) { } }", "while")]
    [InlineData("void Spin() { if (x == 2) for (byte i = 0; i < 256; i++) x = i % 10; }", "for")]
    [InlineData("void Spin() { do { for (int i = 0; i < 40; i++) { } } while (x == 2); }", "do")]
    [InlineData("void Spin() { if (x == 2) Spin(); }", "Spin")]
    [InlineData("void Spin() => Turn(x == 2, 0); void Turn(bool goes, int n) { if (goes) Turn(goes, (n + 1) % 5); }", "Turn")]
    public void A_call_that_provably_never_returns_gets_a_row_of_its_own(string members, string place)
    {
        var evaluation = Subject.WithMembers($"{members} [Async] void Act() {{ Spin(); x++; }}").Evaluate();

        Assert.Equal([1, 2, Row.NeverReturns], evaluation.Tables![0].Rows[0].Select(row => row.To));
        var call = Assert.Single(evaluation.EndlessCalls);
        Assert.Equal(("Agent.Act from { x = 2 }", place), (call.Call, Subject.TextAt(call.Location)));
    }

    [Theory]
    [InlineData("int left = 500; bool More() => left-- > 0; while (More()) { }")]
    [InlineData("for (int i = 0; i < 3; i++) for (int j = 0; j < 100; j++) { }")]
    [InlineData("void Down(int n) { if (n > 0) Down(n - 1); } Down(40); Down(40);")]
    [InlineData("void Down(int n) { if (n > 0) Down(n - 1); if (n == 2) Down(1); } Down(17);")]
    [InlineData("void Drain(ref int n) { while (n > 0) n--; } int left = 100; Drain(ref left);")]
    [InlineData("int zero = 0; while (x / zero == 0) { }")]
    public void Code_that_only_seems_to_repeat_is_not_called_endless(string body)
    {
        var subject = Subject.WithMembers($"[Async] void Act() {{ {body} }}");

        subject.AssertAgrees();
        Assert.Empty(subject.Evaluate().EndlessCalls);
    }

    [Fact]
    public void Cancellation_is_passed_on_rather_than_taken_for_a_fallback()
    {
        using var cancellation = new CancellationTokenSource();
        var subject = Subject.WithMembers("[Async] void Act() => x++;");

        // The labels are asked for after the constructors have run.
        Assert.ThrowsAny<OperationCanceledException>(() =>
            new TableEvaluator(subject.Reading, subject.Lower(), Budget.ForOneOf(1), cancellation.Token).Evaluate(Cancel()));

        IEnumerable<(int, int)> Cancel()
        {
            cancellation.Cancel();
            yield break;
        }
    }

    static string Times(int count, string text) => string.Concat(Enumerable.Repeat(text, count));
}

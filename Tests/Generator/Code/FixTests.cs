namespace PiisDsl.Tests.Generator.Code;

public sealed class FixTests
{
    const string Usings = """
        using System; using System.Threading; using System.Threading.Channels; using System.Threading.Tasks; using PiisDsl;

        """;

    [Fact]
    public async Task A_draft_with_primitives_compiles_after_its_fixes_and_shows_its_bug()
    {
        const string Shared = """
            namespace Shop.Back;
            public sealed class Till
            {
                readonly System.Threading.SemaphoreSlim free = new(1);

                public Task<bool> OpenAsync(CancellationToken token = default) => free.WaitAsync(TimeSpan.FromSeconds(1), token);
            }
            [Environment] public partial class Store { public Till Till { get; } = new(); }
            public static class RealCode { public static readonly SemaphoreSlim Untouched = new(1); }
            """;
        const string Agents = """
            namespace Shop.Front;
            [Template, Spec("Exclusive", "forall i, j: AG !(i.Pays && j.Pays)")]
            public partial class Customer
            {
                readonly CancellationTokenSource patience = new();
                public bool Pays;

                [Async] async Task Pay(Back.Store store)
                {
                    await store.Till.OpenAsync(patience.Token).ConfigureAwait(false);
                    Pays = true;
                    await Task.Delay(5, patience.Token);
                    Pays = false;
                }
            }
            """;

        var draft = await Draft.MendAsync(Usings + Shared, Usings + Agents);

        Assert.Empty(draft.Left);
        Assert.Equal(
            ["CancellationTokenSourceModel.cs", "Draft0.cs", "Draft1.cs", "SemaphoreSlimModel.cs"],
            draft.Project.Documents.Select(document => document.Name).Order(StringComparer.Ordinal));
        Assert.Contains("readonly SemaphoreSlim Untouched", await draft.TextAsync(0), StringComparison.Ordinal);
        Assert.Contains("Step.Next();\n        patience.Token.ThrowIf", await draft.TextAsync(1), StringComparison.Ordinal);
        var verdict = Evaluation.Subject.ModelIn(await draft.LoadAsync(), "Shop.Front.Customer").Specs.Single().Verify(agents: 2);
        Assert.Equal(Outcome.Fails, verdict.Outcome);
    }

    [Theory]
    [InlineData("SemaphoreSlim", "it needs a model, which the code fix adds to the project as 'SemaphoreSlimModel'")]
    [InlineData("string", "use an enum for a few known texts, or a number for an id")]
    public void A_type_that_is_no_state_is_told_what_to_become(string type, string advice) => Assert.EndsWith(
        $"{advice}.", Assert.Single(Evaluation.Subject.WithMembers($"{type} held;").Reading.Problems).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("", "await Task.Delay(5);", "await Step.Next();")]
    [InlineData("", "await Step.Next(); Thread.Sleep(5);", "await Step.Next(); await Step.Next();")]
    [InlineData("readonly Random dice = new();", "On = dice.Next(1, 4) > 2;", "await Step.Choose(([Between(1, 3)] int _) => true) > 2;")]
    [InlineData("", "On = Random.Shared.NextDouble() < 0.1;", "On = await Step.Choose<bool>();")]
    [InlineData(
        "readonly TaskCompletionSource done = new();", "done.SetResult(); await done.Task;", "readonly TaskCompletionSourceModel done")]
    [InlineData(
        "readonly Channel<bool> mail = Channel.CreateBounded<bool>(1);",
        "await foreach (bool item in mail.Reader.ReadAllAsync()) On = item;",
        "while (await mail.Reader.WaitToReadAsync() && mail.Reader.TryRead(out bool item)) On = item;")]
    public async Task What_the_checker_cannot_schedule_is_replaced(string members, string body, string mended)
    {
        var draft = await Draft.MendAsync(
            $"{Usings}[Template] partial class Agent {{ public bool On = true; {members} [Async] async Task Run() {{ {body} }} }}");

        Assert.Empty(draft.Left);
        Assert.Contains(mended, await draft.TextAsync(0), StringComparison.Ordinal);
    }
}

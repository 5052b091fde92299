using PiisDsl.Tests.Analyzers;

namespace PiisDsl.Tests.Faults;

public sealed class FormulaHintTests
{
    [Theory]
    [InlineData("forall Reader r, «Writer» w: AG !(r.Holds && w.Holds)", "PIIS009 on a [Composition] that lists them all.")]
    [InlineData("AG «GATE».Waiting.Count > 0", "PIIS009 Did you mean 'env'?")]
    [InlineData("AG 0 < Gate.«Wating.Count»", "PIIS009 Did you mean 'Waiting")]
    [InlineData("forall r: «Reader», w: Writer: AG !(r.Holds && w.Holds)", "PIIS001 Write 'forall Reader r, Writer w:'.")]
    [InlineData("forall «Gate» g: AG g.Waiting.Count > 0", "PIIS009 write 'env.Member'.")]
    [InlineData("forall i: AG !(i.Holds && «Writer».Holds)", "PIIS004 on a [Composition] that lists them all.")]
    public Task A_hint_leads_to_what_was_meant(string formula, string expected) => EditorSession.Check(Source(formula), expected);

    [Fact]
    public async Task Another_template_is_not_taken_for_a_misspelt_one()
    {
        var diagnostics = await EditorSession.Diagnose(Source("forall Writer w: AG w.Holds"));

        Assert.DoesNotContain("Did you mean", Assert.Single(diagnostics, diagnostic => diagnostic.Id == "PIIS009").ToString());
    }

    static string Source(string formula) => $$"""
        [Environment] partial class Gate { [Capacity(2)] public Queue<bool> Waiting = new(); }
        [Template, Spec("S", "{{formula}}")] partial class Reader { public bool Holds; [Async] void Go(Gate gate) => Holds = true; }
        [Template] partial class Writer { public bool Holds; [Async] void Go(Gate gate) => Holds = true; }
        """;
}

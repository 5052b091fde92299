using static PiisDsl.Tests.Analyzers.EditorSession;

namespace PiisDsl.Tests.Analyzers;

public class CodeFixTests
{
    [Theory]
    [InlineData("\"AG «i».On\"", "PIIS004 free", "Bind 'i' with 'forall'", "\"forall i: AG i.On\"")]
    [InlineData("@\"forall i: K(i, «j».On)\"", "PIIS004 free", "Bind 'j' with 'forall'", "@\"forall i, j: K(i, j.On)\"")]
    [InlineData("\"\"\"\n\n  AG «i».On\n  \"\"\"", "PIIS004 free", "Bind 'i' with 'forall'", "\"\"\"\n\n  forall i: AG i.On\n  \"\"\"")]
    [InlineData("\"forall i:\\t«G» i.On\"", "PIIS008 one path", "Wrap in 'A'", "\"forall i:\\tAG i.On\"")]
    [InlineData("\"forall i: i.On «R» i.O\\u006e\"", "PIIS008 one path", "Wrap in 'A'", "\"forall i: A (i.On R i.O\\u006e)\"")]
    [InlineData("\"forall i: i.«on»\"", "PIIS009 'On'", "Change to 'On'", "\"forall i: i.On\"")]
    [InlineData("\"forall i: «AF» i.On\"", "PIIS014 Fair", "Set Fair = true", "\"forall i: AF i.On\", Fair = true")]
    [InlineData("\"forall i: «AF» i.On\", Fair = false", "PIIS014 Fair", "Set Fair = true", "\"forall i: AF i.On\", Fair = true")]
    [InlineData("\"forall i: «EF» i.On\"", "PIIS007 some path", "Set Agents = 3", "\"forall i: EF i.On\", Agents = 3")]
    [InlineData("\"AG «C»(true)\"", "PIIS006 all agents", "Set Agents = 3", "\"AG C(true)\", Agents = 3")]
    public Task A_spec_is_mended(string arguments, string expected, string title, string mended)
    {
        static string Lamp(string arguments) => $"[Template, Spec(\"S\", {arguments})] partial class Lamp {{ bool On; }}";

        return CheckFix(Lamp(arguments), expected, title, Lamp(mended));
    }

    [Theory]
    [InlineData("\"forall i: «AF» i.On\"", "\"forall i: AF i.On\", fair: true")]
    [InlineData("\"forall i: «AF» i.On\", false", "\"forall i: AF i.On\", true")]
    public Task A_call_is_made_fair(string arguments, string mended)
    {
        static string Lamp(string arguments) =>
            $"[Template] partial class Lamp {{ bool On; static object Ask() => Model.Spec({arguments}); }}";

        return CheckFix(Lamp(arguments), "PIIS014 fair: true", "Pass fair: true", Lamp(mended));
    }

    [Fact]
    public Task A_yield_becomes_the_end_of_a_step()
    {
        static string Lamp(string statement) =>
            $"using System.Threading.Tasks; [Template] partial class Lamp {{ [Async] async Task Blink() {{ {statement}; }} }}";

        return CheckFix(Lamp("«await Task.Yield()»"), "PIIS054 cannot schedule", "Use Step.Next()", Lamp("await Step.Next()"));
    }

    [Fact]
    public Task A_formula_in_a_constant_is_left_alone()
    {
        const string source = """[Template, Spec("S", «Text»)] partial class Lamp { const string Text = "AG i.On"; bool On; }""";
        var session = new EditorSession(source, "PIIS004 free");
        session.FixedState.Sources.AddRange(session.TestState.Sources);
        return session.RunAsync();
    }

    [Theory]
    [InlineData("[Template]\nclass «T» { }", "[Template]\npartial class T { }")]
    [InlineData("[Template] public record struct «T»;", "[Template] public partial record struct T;")]
    [InlineData("static class «Outer» { [Template] partial class T; }", "static partial class Outer { [Template] partial class T; }")]
    public Task Partial_is_added(string source, string mended) => CheckFix(source, "PIIS016 must be partial", "Add 'partial'", mended);

    [Theory]
    [InlineData("uint «x»;", "0, 1", "[Between(0, 1)] uint x;")]
    [InlineData("[Obsolete]\nshort «X» { get; set; } = -2;", "-2, 0", "[Obsolete]\n[Between(-2, 0)] short X { get; set; } = -2;")]
    [InlineData("const int M = 5; uint «x»; bool P => x < M;", "0, 5", "const int M = 5; [Between(0, 5)] uint x; bool P => x < M;")]
    [InlineData("[Async] bool Go(uint «n») => n is 1 or 3;", "0, 3", "[Async] bool Go([Between(0, 3)] uint n) => n is 1 or 3;")]
    public Task A_range_is_guessed_from_the_constants_nearby(string members, string range, string mended) => CheckFix(
        $"[Template] partial class T {{ {members} }}",
        "PIIS022 needs a range",
        $"Add [Between({range})]",
        $"[Template] partial class T {{ {mended} }}");
}

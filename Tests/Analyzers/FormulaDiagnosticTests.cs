using Microsoft.CodeAnalysis;
using static PiisDsl.Tests.Analyzers.EditorSession;

namespace PiisDsl.Tests.Analyzers;

public class FormulaDiagnosticTests
{
    const string Members = "public bool On; [Between(0, 3)] public int Level; public const string Text = \"forall i: i.Off\";";

    [Theory]
    [InlineData("forall i: AG (i.O«n» ", "PIIS001 Expected an operator or ')', but the formula ends here.")]
    [InlineData("forall i: «AX» i.On", "PIIS003 'AX' is a next-time operator. Those can count agents")]
    [InlineData("AG «i».On", "PIIS004 'i' is a free variable, so the formula is not a sentence.")]
    [InlineData("forall i, «i»: AG i.On", "PIIS005 'i' is bound twice.")]
    [InlineData("AG «forall» i: AG i.On", "PIIS006 'forall' must be outermost")]
    [InlineData("forall i: !«K»(i, i.On)", "PIIS007 'K' is negated here")]
    [InlineData("forall i: «G» i.On", "PIIS008 'G' speaks of one path")]
    [InlineData("forall i: AG i.«Levle» < 2", "PIIS009 Lamp has no bool, enum or integer member 'Levle'. Did you mean 'Level'?")]
    [InlineData("forall i: i.Level == «true»", "PIIS010 'i.Level' is an integer, and 'true' is not.")]
    [InlineData("forall i, «j»: AG i.On", "PIIS013 'j' is never used.")]
    [InlineData("forall i: «AF» i.On", "PIIS014 Set Fair = true")]
    [InlineData("forall i: AG «i.Level < 4»", "PIIS015 'i.Level < 4' is always true, as 'i.Level' takes only 0..3.")]
    public Task Each_kind_of_mistake_has_its_id(string formula, string expected) => Check(Lamp($"\"{formula}\""), expected);

    [Fact]
    public Task Deep_nesting_is_refused_where_it_begins() =>
        Check(Lamp($"\"{new string('!', 256)}«!»{new string('!', 5_000)}true\""), "PIIS002 more than 256 levels");

    [Theory]
    [InlineData(@"""\u2200i:\t\x20 \x0020\U00000020\r\ni.«O\u0066f» && true""")]
    [InlineData("@\"forall i:\r\n  i.«Off»\"")]
    [InlineData("\"\"\"\"forall i: i.«Off»\"\"\"\"")]
    [InlineData("\"\"\"  \n    forall i:\n\n  \n      i.On &&\n    i.«Off»\n    && i.On\n    \"\"\"")]
    [InlineData("\"\"\"\r\n\tforall i:\r\n\r\n\t i.«Off»\r\n\t\r\n\t\"\"\"")]
    [InlineData("formula: (\"forall i: i.«Off»\")")]
    [InlineData("«Text»")]
    [InlineData("«\"forall i: \" + \"i.Off\"»")]
    [InlineData("«$\"{Text} && true\"»")]
    public Task Every_kind_of_string_is_underlined_exactly(string argument) => Check(Lamp(argument), "PIIS009 'Off'");

    [Theory]
    [InlineData("@\"true «\"\"» \"\"\"", "'\"'")]
    [InlineData(@"""true «\U0001F600»!""", "'😀'")]
    [InlineData("«\"\"»", "Expected a formula")]
    [InlineData("«null»", "Expected a formula")]
    public Task Odd_text_is_located_too(string argument, string words) => Check(Lamp(argument), $"PIIS001 {words}");

    [Theory]
    [InlineData("\"forall i: AF i.On\", Fair = true")]
    [InlineData("\"forall i: AF i.On\", Expect = Outcome.Fails")]
    [InlineData("\"forall i: A (G F i.On -> G i.On)\"")]
    public Task An_eventuality_can_be_meant(string arguments) => Check(Lamp(arguments));

    [Theory]
    [InlineData("\"forall i, j: AG (EF i.On && !K(i, C(j.On)))\", Agents = 2")]
    [InlineData("\"forall i, j: AG (i.On -> j.On)\", Agents = «1»", "PIIS012 needs at least 2 agents")]
    [InlineData("\"forall i: EF i.On\", Agents = «10_001»", "PIIS012 at most 10,000")]
    public Task A_fixed_size_admits_the_whole_logic_but_must_fit(string arguments, params string[] expected) =>
        Check(Lamp(arguments), expected);

    [Fact]
    public Task A_constant_passed_to_a_known_model_is_checked() => Check(
        Lamp("\"true\"") + """
            class Calls
            {
                void Run(Model unknown, string text, bool fair)
                {
                    Lamp.Model.Spec("forall i: «EF» i.On");
                    Lamp.Model.Spec(fair: true, formula: «Lamp.Text»);
                    Lamp.Model.Spec("forall i: AF i.On", fair);
                    Lamp.Model.Spec(text);
                    unknown.Spec("forall i: EF i.On");
                }
            }
            """,
        "PIIS007 'EF' is existential",
        "PIIS009 'Off'");

    [Fact]
    public Task A_composition_binds_each_variable_to_its_template() => Check(
        """
        [Template] partial class Reader { public bool Reads; }
        [Template] partial class Writer { public bool Writes; }
        [Composition(typeof(Reader), typeof(Writer)), Spec("S", "forall Reader r, Writer w: r.Reads -> w.«Reads»")] partial class Library;
        """,
        "PIIS009 Writer has no bool, enum or integer member 'Reads'.");

    [Fact]
    public Task A_member_in_error_is_not_unknown_as_well() => Check(
        """[Template, Spec("S", "forall i: «AX» i.Name == 1")] partial class Lamp { public string «Name»; }""",
        "PIIS003 next-time",
        "PIIS021 'Name'");

    [Theory]
    [InlineData("none", null)]
    [InlineData("suggestion", DiagnosticSeverity.Info)]
    public Task Editorconfig_sets_severities(string setting, DiagnosticSeverity? severity)
    {
        var session = new EditorSession(Lamp("\"forall i: «AF» i.On\""), "PIIS014 Fair");
        session.TestState.AnalyzerConfigFiles.Add(("/.editorconfig", $"root = true\n[*]\ndotnet_diagnostic.PIIS014.severity = {setting}"));
        if (severity is null)
            session.ExpectedDiagnostics.Clear();
        else
            session.ExpectedDiagnostics[0] = session.ExpectedDiagnostics[0].WithSeverity(severity.Value);
        return session.RunAsync();
    }

    static string Lamp(string arguments) => $"[Template, Spec(\"S\", {arguments})] partial class Lamp {{ {Members} }}\n";
}

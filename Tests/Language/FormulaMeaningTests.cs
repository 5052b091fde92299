using System.Globalization;
using PiisDsl.Language.Formulas;
using PiisDsl.Tests.Conformance;
using static PiisDsl.Tests.Language.FormulaFixture;

namespace PiisDsl.Tests.Language;

public class FormulaMeaningTests
{
    [Theory]
    [InlineData("forall i: i.P || i.Q && i.A || i.F", "(i.P || (i.Q && i.A) || i.F)")]
    [InlineData("forall i: i.P -> i.Q -> i.A", "(!i.P || (!i.Q || i.A))")]
    [InlineData("forall i: i.P -> i.Q <-> i.A", "(((i.P && !i.Q) || i.A) && ((!i.P || i.Q) || !i.A))")]
    [InlineData("forall i: !(i.P <-> i.Q)", "((!i.P || !i.Q) && (i.P || i.Q))")]
    [InlineData("forall i: A (i.P U i.Q R i.A && i.F)", "A((i.P U (i.Q R i.A)) && i.F)")]
    [InlineData("forall i: A [G !i.P U i.Q]", "A((false R !i.P) U i.Q)")]
    [InlineData("forall i: A (G F i.P -> G F i.Q)", "A((true U (false R !i.P)) || (false R (true U i.Q)))")]
    [InlineData("forall i: AG i.P && i.Q", "(A(false R i.P) && i.Q)")]
    [InlineData("forall i: not i.P and i.Q or !true", "((!i.P && i.Q) || false)")]
    [InlineData("∀i:¬i.P∧i.Q∨i.A→i.F", "(((i.P || !i.Q) && !i.A) || i.F)")]
    [InlineData("\tforall\r\n i\u00A0:\u2003i . P\u2028", "i.P")]
    [InlineData("forall i: !EF i.P", "A(false R !i.P)")]
    [InlineData("forall i: !E (i.P U i.Q)", "A(!i.P R !i.Q)")]
    [InlineData("forall i: EG i.P -> !!K(i, i.Q)", "(A(true U !i.P) || K(i, i.Q))")]
    [InlineData("!exists i, j: EF (i.P && j.P)", "A(false R (!i.P || !j.P))")]
    [InlineData("forall i: (forall j: !∃k: i.P && j.P && k.P)", "(!i.P || !j.P || !k.P)")]
    [InlineData("AG !env.Busy", "A(false R !env.Busy)")]
    [InlineData("AG (env.Busy -> exists i: i.P && i.Q)", "A(false R (!env.Busy || ∃i.(i.P && i.Q)))")]
    [InlineData("AG ((forall i, j: i.P || j.P) -> !deadlock)", "A(false R (∃i,j.(!i.P && !j.P) || !deadlock))")]
    [InlineData("forall i: AF (exists j: j < i) || forall j: j.P", "(A(true U ∃j.[j Less i]) || ∀j.j.P)")]
    public void Operators_group_and_negations_sink(string text, string expected) => Assert.Equal(expected, Print(Bind(text)));

    [Theory]
    [InlineData("forall i: AG EF i.P", "A(false R !A(false R !i.P))")]
    [InlineData("forall i: K(i, i.Q) -> !C(i.P)", "(!K(i, i.Q) || !C(i.P))")]
    [InlineData("!forall i: AG i.P", "∃i.!A(false R i.P)")]
    [InlineData("E forall i: F K(i, i.P)", "!A∃i.(false R !K(i, i.P))")]
    public void With_a_fixed_size_negations_stop_at_universal_operators(string text, string expected) =>
        Assert.Equal(expected, Print(Bind(text, agents: 2)));

    [Theory]
    [InlineData("forall k: K(k, k.P)", "K(k, k.P)")]
    [InlineData("forall A, K, U: A (A.A U U.R R K(K, K.F))", "A(A.A U (U.R R K(K, K.F)))")]
    [InlineData("forall not, forall: not not.P or forall.P", "(!not.P || forall.P)")]
    [InlineData("forall i: A (i.Line == U U R == i.Line)", "A([i.Line Equal 6] U [i.Line Equal 7])")]
    [InlineData("forall i: E == i.Line || K != i.Line || i.Line == X", "([i.Line Equal 0] || [i.Line NotEqual 8] || [i.Line Equal 5])")]
    [InlineData("forall i: i.Line == @null", "[i.Line Equal 9]")]
    [InlineData("forall @if, å: if.@class && å.Größe && @å.class", "(if.class && å.Größe && å.class)")]
    [InlineData("forall i: i.P()", "i.P")]
    [InlineData("forall C: C.Line == C || (C) != C.Line", "([C.Line Equal 10] || [C.Line NotEqual 10])")]
    [InlineData("forall deadlock: deadlock.deadlock || deadlock == deadlock.Line", "(deadlock.deadlock || [deadlock.Line Equal 11])")]
    [InlineData("forall E: E.Line == E && E.Next == E", "([E.Line Equal 0] && [E.Next Equal E])")]
    public void Names_may_look_like_operators(string text, string expected) => Assert.Equal(expected, Print(Bind(text)));

    [Theory]
    [InlineData("i.Mode == Done", "[i.Mode Equal 2]")]
    [InlineData("i.Mode != Mode.Done", "[i.Mode NotEqual 2]")]
    [InlineData("Parts.Mode.Busy < i.Mode", "[i.Mode Greater 1]")]
    [InlineData("i.Mode >= Plant.Parts.Mode.Busy", "[i.Mode GreaterOrEqual 1]")]
    [InlineData("i.Rights == Read | Rights.Write", "[i.Rights Equal 5]")]
    [InlineData("(Read | Write) != (i.Rights)", "[i.Rights NotEqual 5]")]
    [InlineData("i.Rights == 0", "[i.Rights Equal 0]")]
    [InlineData("i.Count<-1", "[i.Count Less -1]")]
    [InlineData("-2 >= i.Count", "[i.Count LessOrEqual -2]")]
    [InlineData("2 <= i.Count", "[i.Count GreaterOrEqual 2]")]
    [InlineData("0b11 > i.Count", "[i.Count Less 3]")]
    [InlineData("i.Huge == 18_446_744_073_709_551_615", "[i.Huge Equal 18446744073709551615]")]
    [InlineData("i.Huge > 0xfF", "[i.Huge Greater 255]")]
    [InlineData("!i.Count == 2", "![i.Count Equal 2]")]
    [InlineData("i.Vote == false", "[i.Vote Equal 0]")]
    [InlineData("null != i.Owner", "[i.Owner NotEqual null]")]
    [InlineData("i.Vote != env.Busy", "[i.Vote NotEqual env.Busy]")]
    [InlineData("i.Count == i.Level", "[i.Count Equal i.Level]")]
    [InlineData("i.Next != i", "[i.Next NotEqual i]")]
    [InlineData("i < i.Next", "[i.Next Greater i]")]
    [InlineData("null == i.Next", "[i.Next Equal null]")]
    [InlineData("i.Lease.Granted", "i.Lease.Granted")]
    [InlineData("Capacity >= i.Count", "[i.Count LessOrEqual 4]")]
    [InlineData("i.Count < Plant.Agent.Most", "[i.Count Less 5]")]
    [InlineData("i.Count > Signal.Most", "[i.Count Greater -2]")]
    [InlineData("i.Count > Busy", "[i.Count Greater 6]")]
    [InlineData("i.Mode > Busy", "[i.Mode Greater 1]")]
    public void Comparisons_bind_alike_in_every_culture(string atom, string expected)
    {
        var original = CultureInfo.CurrentCulture;
        try
        {
            foreach (string culture in new[] { "sv-SE", "tr-TR" })
            {
                CultureInfo.CurrentCulture = new CultureInfo(culture);
                var result = Compile("forall i: " + atom);
                Assert.Empty(result.Problems);
                Assert.Equal(expected, Print(result.Sentence));
            }
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }
    }

    [Fact]
    public void Every_conformance_formula_binds() =>
        Assert.All(ConformanceCase.All.SelectMany(item => item.Specs), spec => Assert.True(Bind(spec.Formula).Body.IsStateFormula));

    [Fact]
    public void Variables_take_the_agents_of_their_template_in_turn() => Assert.Equal(
        [new("r", 0, 0), new("s", 0, 1), new("w", 1, 0), new Variable("t", 0, 2)],
        Bind("forall Reader r, s, Writer w, Reader t: r.Reads && s.Reads && t.Reads -> w.Writes").Variables);

    [Fact]
    public void Nodes_know_their_text()
    {
        const string text = "forall i: AG (i.P) && !EF !(i.Count > 2)";
        var parts = ((Conjunction)Bind(text).Body).Operands.Cast<AllPaths>().ToList();
        Formula[] nodes = [parts[0], parts[0].Body, ((Release)parts[0].Body).Right, parts[1], ((Release)parts[1].Body).Right];

        Assert.Equal(
            [("AG (i.P)", false), ("G (i.P)", false), ("i.P", false), ("EF !(i.Count > 2)", true), ("i.Count > 2", false)],
            nodes.Select(node => (node.Range.Of(text), node.NegatesText)));
    }

    [Fact]
    public void Premises_are_those_of_asserted_implications()
    {
        var sentence = Bind("forall i: (i.P) -> AG ((i.A -> i.F) -> K(i, i.Q -> i.R))");

        Assert.Equal(
            [("i.P", true), ("i.A -> i.F", false), ("i.Q", false)],
            sentence.Premises.Select(premise => (premise.Range.Of(sentence.Text), premise.IsAtStartOnly)));
        Assert.Same(((Disjunction)sentence.Body).Operands[0], sentence.Premises[0].Negation);
    }

    [Theory]
    [InlineData("forall i, j:\n  AG (i.P ->\n K(i, j.Mode == Mode.Idle))", "AG (Agent#1.P -> K(Agent#1, Agent#2.Mode == Mode.Idle))")]
    [InlineData("!exists P: EF (P.P && env.Busy)", "!(EF (Agent#1.P && env.Busy))")]
    [InlineData("forall i: exists j, k: i < j && k.Lease.Granted", "exists j, k: Agent#1 < j && k.Lease.Granted")]
    public void The_reduced_instance_names_agents(string text, string expected) =>
        Assert.Equal(expected, ReducedInstance.Describe(Bind(text), FormulaFixture.Single));
}

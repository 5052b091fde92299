using PiisDsl.Language.Formulas;
using static PiisDsl.Tests.Language.FormulaFixture;

namespace PiisDsl.Tests.Language;

/// <summary>The offending characters stand between « and ». Each formula has that one problem.</summary>
public class FormulaProblemTests
{
    [Theory]
    [InlineData("«»", "Syntax", "Expected a formula, but the formula ends here.")]
    [InlineData("forall i: AG (i.P«»", "Syntax", "Expected an operator or ')'")]
    [InlineData("forall i: AG [i.P«)»", "Syntax", "Expected an operator or ']', but found ')'.")]
    [InlineData("forall i «AG» i.P", "Syntax", "Expected ',' or ':'")]
    [InlineData("forall i «j»: i.P && j.P", "Syntax", "Expected ',' between the variables")]
    [InlineData("forall r, s: «Reader»: r.Reads", "Syntax", "Write 'forall Reader r, s:'.")]
    [InlineData("forall r «in» Reader: r.Reads", "Syntax", "'forall Reader r, s:'")]
    [InlineData("forall i: i.Count «=» 1", "Syntax", "Write '=='.")]
    [InlineData("forall i: i.P «=>» i.Q", "Syntax", "Write '->'.")]
    [InlineData("forall i: «i.P | i.Q»", "Syntax", "write '||'")]
    [InlineData("forall i: i.Mode == «Idle | Busy»", "Syntax", "[Flags]")]
    [InlineData("forall i: i.Count «+» 1 > 2", "Syntax", "arithmetic")]
    [InlineData("forall i: i.P «\0»", "Syntax", "U+0000")]
    [InlineData("forall i: i.P «😀»", "Syntax", "'😀'")]
    [InlineData("forall i: i.Count > «1.5»", "Syntax", "not a whole number")]
    [InlineData("forall i: i.Count > «999999999999999999999999999999999»", "Syntax", "no integer type")]
    [InlineData("forall i: 1 < i.Count «<» 3", "Syntax", "cannot be chained")]
    [InlineData("forall i: (i.P && i.Q) «==» i.A", "Syntax", "'<->'")]
    [InlineData("forall i: i.P «AU» i.Q", "Syntax", "'A (f U g)'")]
    [InlineData("forall i: A «GF» i.P", "Syntax", "'GF' is not an operator. Write its letters apart: 'G F'.")]
    [InlineData("forall i: «AGAF» i.P", "Syntax", "'A G A F'")]
    [InlineData("forall i: «always» i.P", "Syntax", "Write 'AG'")]
    [InlineData("forall i: «eventually» i.P", "Syntax", "Write 'AF'")]
    [InlineData("forall i: «K_i» (i.P)", "Syntax", "'K(i, f)'")]
    [InlineData("forall i: «often» i.P", "Syntax", "Write forall, !, A")]
    [InlineData("forall i: A «[]» i.P", "Syntax", "Write 'G'.")]
    [InlineData("forall i: A «<>» i.P", "Syntax", "write 'F'.")]
    [InlineData("forall i: i.P «~>» i.Q", "Syntax", "'AG (f -> AF g)'")]
    [InlineData("forall i: «~»i.P", "Syntax", "write '!'.")]
    [InlineData("forall i: i.P «^» i.Q", "Syntax", "'!='")]
    [InlineData("forall i: i.P «implies» i.Q", "Syntax", "Write '->'.")]
    [InlineData("forall i: i.P «iff» i.Q", "Syntax", "Write '<->'.")]
    [InlineData("forall i: A (i.P «until» i.Q)", "Syntax", "Write 'U'.")]
    [InlineData("forall i: «AG» i.P -> i.Q", "Existential", "write 'AG (p -> q)'")]
    [InlineData("forall i: i.Count < «Limit»", "UnknownName", "for any other, write its value.")]
    [InlineData("forall «env»: env.Busy", "Syntax", "another name")]
    [InlineData("forall «r»: r.Reads", "Syntax", "Write 'Reader r' or 'Writer r'.")]
    [InlineData("forall i: A «X» i.P", "NextTime", "count agents")]
    [InlineData("forall i: «EX» i.P", "NextTime", "count agents")]
    [InlineData("forall i: !«AX» i.P", "NextTime", "count agents")]
    [InlineData("forall i, «i»: i.P", "RepeatedVariable", "bound twice")]
    [InlineData("forall i: forall «i»: i.P", "RepeatedVariable", "bound twice")]
    [InlineData("forall i: AG «forall» j: AG j.P", "InnerQuantifier", "must be outermost")]
    [InlineData("AG !«exists» j: EF j.P", "InnerQuantifier", "must be outermost")]
    [InlineData("«exists» i: AG i.P", "Existential", "some agent")]
    [InlineData("!«forall» i: AG i.P", "Existential", "some agent")]
    [InlineData("forall i: AG «EF» i.P", "Existential", "some path")]
    [InlineData("forall i: «AG» i.P -> AG i.Q", "Existential", "is negated here")]
    [InlineData("forall i: !«K»(i, AG i.P)", "Existential", "is negated here")]
    [InlineData("forall i: i.P <-> «K»(i, i.P)", "Existential", "is negated here")]
    [InlineData("forall i: i.P <-> !«EF» i.P", "Existential", "some path")]
    [InlineData("forall i: i.«Move»", "UnknownName", "is a step of Agent")]
    [InlineData("forall i: i.Owner.«HasValue»", "UnknownName", "cannot look inside")]
    [InlineData("forall Reader r: r.Reads -> «env».Busy", "UnknownName", "Library has no environment")]
    [InlineData("forall i: i.Mode == «1»", "UnlikeTypes", "Compare it with a member of Mode.")]
    [InlineData("forall i: i.Mode == «Line.E»", "UnlikeTypes", "Compare it with a member of Mode.")]
    [InlineData("forall i: i.Count == «Idle»", "UnlikeTypes", "Compare it with a number.")]
    [InlineData("forall i: i.P == «1»", "UnlikeTypes", "Compare it with true or false.")]
    [InlineData("forall i: «i.Mode == i.Line»", "UnlikeTypes", "one type")]
    [InlineData("forall i: i.P «<» i.Q", "UnlikeTypes", "no order")]
    [InlineData("forall i: «i.Count»", "UnlikeTypes", "not a bool")]
    [InlineData("forall i: «i.Vote»", "UnlikeTypes", "can be null")]
    [InlineData("forall i, j: «i != j»", "ConstantComparison", "distinct agents")]
    [InlineData("forall i: «i»", "UnlikeTypes", "an agent, not a bool")]
    [InlineData("forall i: «i.Count == i»", "UnlikeTypes", "'i' is an agent")]
    [InlineData("forall i: i.Next == «1»", "UnlikeTypes", "a variable, a reference or null")]
    [InlineData("forall i: i.Next == «env»", "UnlikeTypes", "not a value")]
    [InlineData("forall i: i.P == «Capacity»", "UnlikeTypes", "true or false")]
    [InlineData("forall Reader r, s: «r < s» -> r.Reads", "UnlikeTypes", "Topology")]
    [InlineData("forall i: i.Next.«P»", "UnknownName", "'i.Next == j -> j.P'")]
    [InlineData("forall i: i.Count < «Most»", "UnknownName", "Write 'Agent.Most' or 'Signal.Most'.")]
    [InlineData("forall i: i.Count < «Agent.Least»", "UnknownName", "Agent has no constant 'Least'.")]
    [InlineData("forall i: «i == null»", "ConstantComparison", "never null")]
    [InlineData("forall i: «i <= i»", "ConstantComparison", "always true")]
    [InlineData("forall i: «i.Next < null»", "ConstantComparison", "always false")]
    [InlineData("forall Writer v, w, «x»: v.Writes && w.Writes && x.Writes", "RepeatedVariable", "Instances = 2")]
    [InlineData("forall i: AG exists «i»: i.P", "RepeatedVariable", "bound twice")]
    [InlineData("AG ((exists j: j.P) && «j».Q)", "FreeVariable", "ends earlier")]
    [InlineData("AG exists «j»: env.Busy", "UnusedVariable", "an agent of its own")]
    [InlineData("AG «C»(env.Busy)", "InnerQuantifier", "set Agents")]
    [InlineData("AG !«C»(env.Busy)", "Existential", "set Agents")]
    [InlineData("«1 == 1»", "UnlikeTypes", "says nothing")]
    [InlineData("K(«env», env.Busy)", "UnlikeTypes", "Only an agent")]
    [InlineData("forall i, «j»: AG i.P", "UnusedVariable", "raises the cutoff")]
    [InlineData("forall i: «AF» i.P && AF i.Q", "UnfairEventuality", "Fair = true")]
    [InlineData("forall i: !«EG» i.P", "UnfairEventuality", "Fair = true")]
    [InlineData("forall i: A (F i.P -> i.A «U» i.Q)", "UnfairEventuality", "Fair = true")]
    [InlineData("forall i: «i.Count <= 7»", "ConstantComparison", "always true, as 'i.Count' takes only -3..7.")]
    [InlineData("forall i: «i.Huge == -1»", "ConstantComparison", "always false")]
    [InlineData("forall i: «i.Huge < 18446744073709551616»", "ConstantComparison", "always true")]
    [InlineData("forall i: «i.Count > i.Level»", "ConstantComparison", "always false")]
    [InlineData("forall i: «i.Mode >= Idle»", "ConstantComparison", "always true")]
    [InlineData("forall i: «i.P == null»", "ConstantComparison", "always false")]
    [InlineData("forall i: «i.Owner < null»", "ConstantComparison", "neither less nor greater")]
    [InlineData("forall i: «i.Mode == i.Mode»", "ConstantComparison", "both sides are the same")]
    public void A_mistake_is_located_and_explained(string marked, string kind, string words) =>
        Assert.Contains(words, OnlyProblem(marked, kind).Message);

    [Theory]
    [InlineData("AG «i».P && i.Q", "FreeVariable", "forall i: AG i.P && i.Q")]
    [InlineData("forall i: Mode.Idle == «j».Mode", "FreeVariable", "forall i, j: Mode.Idle == j.Mode")]
    [InlineData("forall i: K(«j», i.P)", "FreeVariable", "forall i, j: K(j, i.P)")]
    [InlineData("forall Reader r: r.Reads -> «w».Writes", "FreeVariable", "forall Reader r, Writer w: r.Reads -> w.Writes")]
    [InlineData("forall i: «G» i.P", "PathOutsideA", "forall i: AG i.P")]
    [InlineData("forall i: «G» i.P -> G i.Q", "PathOutsideA", "forall i: A (G i.P -> G i.Q)")]
    [InlineData("forall i: AG K(i, (i.P «R» i.Q))", "PathOutsideA", "forall i: AG K(i, A (i.P R i.Q))")]
    [InlineData("forall i: i.«Cuont» > 1", "UnknownName", "forall i: i.Count > 1")]
    [InlineData("forall i: i.Mode == Mode.«idle»", "UnknownName", "forall i: i.Mode == Mode.Idle")]
    [InlineData("forall i: i.Mode == «Mdoe».Idle", "UnknownName", "forall i: i.Mode == Mode.Idle")]
    [InlineData("forall i: «Count» > 1", "UnknownName", "forall i: i.Count > 1")]
    [InlineData("forall i: i.P == «True»", "UnknownName", "forall i: i.P == true")]
    [InlineData("forall i: i.Next == «j»", "FreeVariable", "forall i, j: i.Next == j")]
    [InlineData("AG «i».Lease.Granted", "FreeVariable", "forall i: AG i.Lease.Granted")]
    [InlineData("forall i: i.«Lease.Grnted»", "UnknownName", "forall i: i.Lease.Granted")]
    [InlineData("forall i: i.«Lease»", "UnknownName", "forall i: i.Lease.Granted")]
    [InlineData("forall i: i.Count < «Capcity»", "UnknownName", "forall i: i.Count < Capacity")]
    [InlineData("forall i: i.Count < «i.Capacity»", "UnknownName", "forall i: i.Count < Agent.Capacity")]
    [InlineData("AG !«Deadlock»", "UnknownName", "AG !deadlock")]
    [InlineData("AG «signal».Busy", "UnknownName", "AG env.Busy")]
    [InlineData("forall «Raeder» r: r.Reads", "UnknownName", "forall Reader r: r.Reads")]
    public void A_plain_mistake_comes_with_its_fix(string marked, string kind, string expected)
    {
        string text = Unmarked(marked);
        foreach (var edit in Enumerable.Reverse(OnlyProblem(marked, kind).Fix.Edits))
            text = text.Remove(edit.Range.Start, edit.Range.Length).Insert(edit.Range.Start, edit.Replacement);

        Assert.Equal(expected, text);
        Assert.NotNull(Compile(text).Sentence);
    }

    [Theory]
    [InlineData("forall i: A (G i.P -> G i.Q)")]
    [InlineData("forall i: A (G F i.P -> G i.Q)")]
    [InlineData("forall i: !EF i.P")]
    [InlineData("forall i: i.Owner >= 0")]
    [InlineData("forall i, j: K(i, j.Mode == i.Mode)")]
    [InlineData("forall i, j: K(i, j.Count == 3)")]
    public void A_sound_formula_gets_no_warning(string text) => Assert.Empty(Compile(text, fair: false).Problems);

    [Theory]
    [InlineData("forall i: AG EF i.P")]
    [InlineData("forall i: (EF i.P <-> i.Q) && !AF i.P && !K(i, AF i.Q)")]
    [InlineData("E forall i: F i.P")]
    [InlineData("exists i: AF i.P", "UnfairEventuality")]
    [InlineData("exists i: EX i.P", "NextTime")]
    [InlineData("EF i.P", "FreeVariable")]
    [InlineData("E C(F env.Busy)", "PathOutsideA")]
    [InlineData("exists i: F i.P", "PathOutsideA")]
    public void A_fixed_size_admits_all_but_next_time_and_free_variables(string text, params string[] kinds) =>
        Assert.Equal(kinds, Compile(text, fair: false, agents: 3).Problems.Select(problem => problem.Kind.ToString()));

    [Fact]
    public void An_unknown_constant_is_not_taken_for_a_member() =>
        Assert.Null(OnlyProblem("forall i: i.Count <= «Ceiling»", "UnknownName").Fix);

    [Theory]
    [InlineData("forall i: EF i.Reads", true)]
    [InlineData("forall i: AG EF i.Reads", false)]
    [InlineData("forall i: EF AG i.Reads", false)]
    [InlineData("forall i: EF deadlock && i.Reads", false)]
    [InlineData("forall i: AG !K(i, i.Reads)", false)]
    [InlineData("AG exists i: AG i.Reads", false)]
    public void The_opposite_is_advised_only_where_it_is_equivalent(string text, bool isAdvised)
    {
        var alone = Composed with { Templates = new([Composed.Templates[0]]) };
        var interacting = alone with { Environment = FormulaFixture.Single.Environment };

        Assert.Equal(isAdvised, Assert.Single(FormulaCompiler.Compile(text, alone, fair: true).Problems).Message.Contains("Outcome.Fails"));
        Assert.DoesNotContain("Outcome.Fails", Assert.Single(FormulaCompiler.Compile(text, interacting, fair: true).Problems).Message);
    }

    [Fact]
    public void Every_error_is_reported_from_left_to_right() => Assert.Equal(
        [FormulaProblemKind.FreeVariable, FormulaProblemKind.NextTime, FormulaProblemKind.UnknownName],
        Compile("forall i: j.P && AX i.Nothing").Problems.Select(problem => problem.Kind));

    static string Unmarked(string marked) => marked.Replace("«", "").Replace("»", "");

    static FormulaProblem OnlyProblem(string marked, string kind)
    {
        var result = Compile(Unmarked(marked), fair: false);
        var problem = Assert.Single(result.Problems);
        Assert.Equal(kind, problem.Kind.ToString());
        Assert.Equal(marked, Unmarked(marked).Insert(problem.Range.End, "»").Insert(problem.Range.Start, "«"));
        Assert.Equal(problem.IsError, result.Sentence is null);
        return problem;
    }
}

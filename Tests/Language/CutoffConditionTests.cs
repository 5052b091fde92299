using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Tests.Language;

public class CutoffConditionTests
{
    static readonly Member Flag = new("P", new BooleanDomain());
    static readonly Member Peer = new("Peer", new ReferenceDomain("Agent"));
    static readonly Routine Move = new("Move", RoutineKind.Async, ValueList<Member>.Empty);
    static readonly ComponentShape Plain = new("Agent", new([Flag]), new([Flag]), new([Move])) { TypeNames = new(["Agent"]) };

    [Fact]
    public void Initial_choices_hidden_fields_and_strong_actions_keep_the_cutoff()
    {
        var start = new Routine("Start", RoutineKind.Initial, new([Flag]));
        var template = Plain with { Fields = new([Flag with { IsHidden = true }]), Routines = new([Move with { IsStrong = true }, start]) };

        Assert.Equal([2], CutoffOf(template, "forall i, j: AF K(i, j.P)"));
    }

    [Fact]
    public void Agents_that_can_be_told_apart_or_reach_others_have_none() => Assert.All(
        [
            Plain with { Fields = new([Flag, Peer]) },
            Plain with { Arrangement = Arrangement.Ring },
            Plain with { Instances = 2 },
            Plain with { Routines = new([Move with { UsesOthers = true }]) },
            Plain with { Routines = new([Move with { Agents = new([Peer]) }]) },
        ],
        template =>
        {
            Assert.Null(CutoffOf(template, "forall i: AG i.P"));
            Assert.Null(Cutoff.ForDeadlock(Link(template)));
        });

    [Theory]
    [InlineData("AG exists i: i.P")]
    [InlineData("AF forall i: i.P")]
    [InlineData("AG !deadlock")]
    [InlineData("forall i: EF i.P")]
    [InlineData("forall i: C(i.P)")]
    public void A_formula_that_sees_unnamed_agents_or_is_existential_has_none(string text) => Assert.Null(CutoffOf(Plain, text));

    [Fact]
    public void Only_refusable_choices_raise_the_cutoff_of_deadlock_freedom()
    {
        var model = Link(Plain with { Routines = new([new Routine("Tick", RoutineKind.Sync, new([Flag, Flag]))]) });

        Assert.Equal([4], Cutoff.ForDeadlock(model));
        Assert.Equal([1], Cutoff.ForDeadlock(model, refusable: 0));
    }

    [Fact]
    public void Instances_but_not_inner_variables_raise_the_smallest_size()
    {
        var sentence = FormulaFixture.Bind("forall Reader r: AG exists Reader s: r.Reads == s.Reads");

        Assert.Equal([1, 2], Cutoff.Smallest(sentence, FormulaFixture.Composed));
    }

    static TransitionSystem Link(ComponentShape template) => new(new ModelShape("Agent", new([template]), null));

    static int[] CutoffOf(ComponentShape template, string text)
    {
        var model = Link(template);
        return Cutoff.For(FormulaCompiler.Compile(text, model.Shape, fair: true, agents: 2).Sentence, model, fair: true);
    }
}

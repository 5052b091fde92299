using PiisDsl.Tests.Conformance;
using PiisDsl.Tests.Reference;
using Xunit.Sdk;

namespace PiisDsl.Tests.Properties;

/// <summary>The check of counterexamples must be able to fail, so it is shown good ones for the wrong question.</summary>
public class EvidenceTests
{
    // An agent walks from 0 to 1 to 2.
    static readonly TableComponent Walker = new(
        "Ant",
        States: 3,
        [new("N", [0, 1, 2], IsNumber: true)],
        [new("Walk", Role.Async, [new(0, 1), new(1, 2)])]);

    [Theory]
    [InlineData("forall i: AG (i.N < 1)", "forall i: AG (i.N < 2)", false, "do not violate")]
    [InlineData("forall i: AG (i.N < 1)", "forall i: AF (i.N == 2)", false, "do not violate")]
    [InlineData("forall i, j: AG (j.N < 1)", "forall i, j: AG K(i, j.N < 2)", false, "do not violate")]
    [InlineData("forall i: AG (i.N < 2)", "forall i: AG (i.N < 1)", false, "not a shortest")]
    [InlineData("forall i: AF (i.N == 2)", "forall i: AF (i.N == 2)", true, "unfair")]
    public void A_run_that_shows_something_else_is_rejected(string shown, string asked, bool fair, string complaint)
    {
        var tables = new TableModel("Walkers", [Walker]);
        var counterexample = tables.ToProduct().Spec(shown).Verify(agents: 2).Counterexample!;
        var system = new ReferenceSystem(tables, 2);

        Evidence.Check(system, new Question(shown, Fair: false), counterexample);
        var rejection = Assert.ThrowsAny<XunitException>(() => Evidence.Check(system, new Question(asked, fair), counterexample));
        Assert.Contains(complaint, rejection.Message);
    }

    [Fact]
    public void A_run_of_another_model_is_rejected()
    {
        var question = new Question("forall i: AG (i.N < 2)", Fair: false);
        var jumper = Walker with { Routines = [new("Walk", Role.Async, [new(0, 2)])] };
        var counterexample = new TableModel("Jumpers", [jumper]).ToProduct().Spec(question.Formula!).Verify().Counterexample!;
        var system = new ReferenceSystem(new TableModel("Walkers", [Walker]), 1);

        Assert.Throws<EqualException>(() => Evidence.Check(system, question, counterexample));
    }
}

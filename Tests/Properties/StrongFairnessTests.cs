using PiisDsl.Tests.Reference;

namespace PiisDsl.Tests.Properties;

/// <summary>An ant circles between 0 and 1. In 1 its strong action is enabled, and it may also stray into 2, where it stays.</summary>
public class StrongFairnessTests
{
    static readonly Question Arrives = new("forall i: AF i.N == 3", Fair: true);

    [Fact]
    public void A_loop_that_starves_a_strong_action_does_not_count() =>
        Assert.Equal(Outcome.Holds, Ants(leap: 3, mayStray: false).Spec(Arrives).Verify().Outcome);

    [Theory]
    [InlineData(3, true, false)]
    [InlineData(1, false, true)]
    public void A_counterexample_serves_the_strong_action_or_gets_away_from_it(int leap, bool mayStray, bool leaps)
    {
        var trial = Ants(leap, mayStray);

        var counterexample = trial.Spec(Arrives).Verify().Counterexample!;

        Evidence.Check(trial.System([1]), Arrives, counterexample);
        Assert.Equal(leaps, counterexample.Steps.Any(step => step.Action == "Leap"));
    }

    static Trial Ants(int leap, bool mayStray)
    {
        TableRoutine[] routines =
        [
            new("Circle", Role.Async, [new(0, 1), new(1, 0), new(2, 2)]),
            new("Stray", Role.Async, mayStray ? [new(1, 2)] : []),
            new("Leap", Role.Async, [new(1, leap)]) { Strong = true },
        ];
        return new Trial(new TableModel("Ants", [new("Ant", 4, [new("N", [0, 1, 2, 3], IsNumber: true)], routines)]));
    }
}

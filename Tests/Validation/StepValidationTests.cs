namespace PiisDsl.Tests.Validation;

/// <summary>Each careless model is read as its careful twin, which differs only where random runs hardly get.</summary>
public sealed class StepValidationTests
{
    const string Intact = "forall i: AG !i.IsBroken";

    [Fact]
    public void The_careful_models_hold_and_the_careless_ones_fail()
    {
        Assert.All([Safe.Model, Dial.Model, Comparer.Model, Juror.Model], model => model.Spec(Intact).Check());
        Assert.All(
            [CarelessSafe.Model, CarelessDial.Model, CarelessComparer.Model, CarelessJuror.Model],
            model => Assert.Equal(Outcome.Fails, model.Spec(Intact).Verify().Outcome));
    }

    [Fact]
    public void Generated_tables_are_held_against_the_code()
    {
        Assert.NotNull(Dial.Model.Behaviour.Tables);
        AssertOurBug(CarelessDial.Model, Dial.Model, "CarelessDial.Turn");
    }

    [Fact]
    public void A_run_is_aimed_at_a_branch_behind_rare_choices() => AssertOurBug(
        CarelessSafe.Model, Safe.Model, "leaves IsBroken of CarelessSafe 1 true, and the step program says false");

    [Fact]
    public void A_branch_at_the_end_of_a_very_long_run_is_reached() => AssertOurBug(CarelessTimer.Model, Timer.Model, "CarelessTimer.Tick");

    [Fact]
    public void An_interleaving_is_found_that_takes_no_new_branch() =>
        AssertOurBug(CarelessComparer.Model, Comparer.Model, "CarelessComparer.Check");

    [Fact]
    public void A_branch_that_takes_several_agents_is_reached() => AssertOurBug(CarelessJuror.Model, Juror.Model, "CarelessJuror.Conclude");

    [Fact]
    public void A_counterexample_that_the_code_does_not_follow_is_our_bug_too() =>
        AssertOurBug(Dial.Model, CarelessDial.Model, "Dial.Turn");

    static void AssertOurBug(Model real, Model twin, string difference)
    {
        var spec = Tampering.Misread(real, twin).Spec(Intact);
        string message = Assert.Throws<ModelException>(() => spec.Verify()).Message;
        Assert.StartsWith("This is a bug in PiisDsl", message);
        Assert.Contains(difference, message);
        Assert.DoesNotContain("static field", message);
    }
}

[Template]
internal partial class Safe
{
    [Between(0, 3)]
    int digits;

    public bool IsBroken { get; protected set; }

    [Async]
    void Press([Between(0, 999)] int key, [Between(0, 9)] int force)
    {
        if (digits == 3)
            Open();
        digits = digits < 3 && key == 417 + digits && force == 7 ? digits + 1 : 0;
    }

    protected virtual void Open() => IsBroken = false;
}

[Template]
internal sealed partial class CarelessSafe : Safe
{
    protected override void Open() => IsBroken = true;
}

[Template]
internal partial class Dial
{
    [Between(0, 120)]
    int position;

    public bool IsBroken { get; protected set; }

    [Async]
    void Release() => position = 0;

    [Async]
    void Turn()
    {
        if (position < 120)
            position++;
        else
            Strain();
    }

    protected virtual void Strain() => IsBroken = false;
}

[Template]
internal sealed partial class CarelessDial : Dial
{
    protected override void Strain() => IsBroken = true;
}

[Template]
internal partial class Comparer
{
    bool bit;

    public bool IsBroken { get; private set; }

    [Async]
    void Flip() => bit = !bit;

    [Async]
    async Task Check()
    {
        bool first = bit;
        await Step.Next();
        bool second = bit;
        await Step.Next();
        IsBroken = Differ(first, second);
    }

    protected virtual bool Differ(bool first, bool second) => first & second & !first;
}

[Template]
internal sealed partial class CarelessComparer : Comparer
{
    protected override bool Differ(bool first, bool second) => first & !second;
}

[Template]
internal partial class Juror
{
    bool hasVoted;

    public bool IsBroken { get; protected set; }

    [Async]
    void Vote() => hasVoted = true;

    [Async]
    void Conclude(Others<Juror> others)
    {
        if (others.Count(other => other.hasVoted) >= 4)
            Announce();
    }

    protected virtual void Announce() => IsBroken = false;
}

[Template]
internal sealed partial class CarelessJuror : Juror
{
    protected override void Announce() => IsBroken = true;
}

[Template]
internal partial class Timer
{
    [Between(0, 20_000)]
    int ticks;

    public bool IsBroken { get; protected set; }

    [Async]
    void Tick()
    {
        if (++ticks < 20_000)
            return;
        ticks = 0;
        Ring();
    }

    protected virtual void Ring() => IsBroken = false;
}

[Template]
internal sealed partial class CarelessTimer : Timer
{
    protected override void Ring() => IsBroken = true;
}

namespace PiisDsl.Samples;

public enum Circuit { Closed, Open, HalfOpen }

[Environment]
public partial class Breaker
{
    public Circuit State { get; set; }
    public bool TrialOut { get; set; }
    public bool Admits => State == Circuit.Closed || (State == Circuit.HalfOpen && !TrialOut);

    bool IsOpen => State == Circuit.Open;

    [Async(When = nameof(IsOpen))]
    void CoolDown() => State = Circuit.HalfOpen;
}

public enum GuardedCall { None, Ordinary, Trial }

public enum CallEnd { Success, Failure, Cancellation }

/// <summary>A failed call opens the breaker. After a pause it lets one trial call through, whose end closes it or opens it again.</summary>
[Template]
[Spec("OneTrial", "forall i, j: AG !(i.Call == Trial && j.Call == Trial)")]
[Spec("AdmitsAgainAndAgain", "A G F env.Admits", Fair = true)]
public partial class CircuitBreaker
{
    public GuardedCall Call { get; private set; }

    bool IsCalling => Call != GuardedCall.None;

    protected virtual bool GivesTrialBack(CallEnd how) => true;

    [Async(Optional = true)]
    bool Begin(Breaker breaker)
    {
        if (IsCalling || !breaker.Admits)
            return false;

        breaker.TrialOut = breaker.State == Circuit.HalfOpen;
        Call = breaker.TrialOut ? GuardedCall.Trial : GuardedCall.Ordinary;
        return true;
    }

    [Async(When = nameof(IsCalling))]
    void End(Breaker breaker, CallEnd how)
    {
        bool isTrial = Call == GuardedCall.Trial;
        if (how == CallEnd.Failure && (isTrial || breaker.State == Circuit.Closed))
            breaker.State = Circuit.Open;
        if (how == CallEnd.Success && isTrial)
            breaker.State = Circuit.Closed;
        if (isTrial && GivesTrialBack(how))
            breaker.TrialOut = false;
        Call = GuardedCall.None;
    }
}

/// <summary>The bug: a cancelled trial counts as neither success nor failure, so the breaker waits for it forever.</summary>
[Template]
[Spec("AdmitsAgainAndAgain", "A G F env.Admits", Fair = true, Expect = Outcome.Fails)]
public partial class ForgetfulCircuitBreaker : CircuitBreaker
{
    protected override bool GivesTrialBack(CallEnd how) => how != CallEnd.Cancellation;
}

namespace PiisDsl.Samples;

public enum LazyState { Empty, Building, Ready }

[Environment]
public partial class LazyCell
{
    public LazyState State { get; set; }
}

public enum LazyCall { Asking, Constructing, Returned, Threw }

/// <summary>
/// Each thread asks once for a value that is built on first use. The factory may throw, and then the next thread tries. Nobody waits
/// forever, but only because there are finitely many threads to fail.
/// </summary>
[Template]
[Spec("OneBuilder", "forall i, j: AG !(i.Call == Constructing && j.Call == Constructing)")]
[Spec("SomeoneBuilds", "AG (env.State == Building -> exists i: i.Call == Constructing)")]
[Spec("EveryCallEnds", "forall i: AF i.HasEnded", Fair = true)]
public partial class LazyInitialiser
{
    public LazyCall Call { get; private set; }
    public bool HasEnded => Call is LazyCall.Returned or LazyCall.Threw;

    protected virtual LazyState AfterFailure => LazyState.Empty;
    bool IsConstructing => Call == LazyCall.Constructing;

    [Async]
    bool Ask(LazyCell cell)
    {
        if (Call != LazyCall.Asking || cell.State == LazyState.Building)
            return false;

        if (cell.State == LazyState.Ready)
            Call = LazyCall.Returned;
        else
            (Call, cell.State) = (LazyCall.Constructing, LazyState.Building);
        return true;
    }

    [Async(When = nameof(IsConstructing))]
    void Finish(LazyCell cell, bool succeeds)
    {
        Call = succeeds ? LazyCall.Returned : LazyCall.Threw;
        cell.State = succeeds ? LazyState.Ready : AfterFailure;
    }
}

/// <summary>The bug: no <c>finally</c>, so a factory that throws leaves the others waiting for it.</summary>
[Template]
[Spec("EveryCallEnds", "forall i: AF i.HasEnded", Fair = true, Expect = Outcome.Fails)]
public partial class LazyInitialiserWithoutFinally : LazyInitialiser
{
    protected override LazyState AfterFailure => LazyState.Building;
}

namespace PiisDsl.Samples;

public enum TransactionState { Open, Prepared, Committed, Aborted }

/// <summary>Decides a transaction once. It may commit when all participants are prepared, and may time out at any moment before.</summary>
[Environment]
public partial class Coordinator
{
    public TransactionState Decision { get; private set; }
    public bool Undecided => Decision == TransactionState.Open;

    [Async(When = nameof(Undecided))]
    bool Commit(Others<TwoPhaseCommit> participants)
    {
        if (!participants.All(participant => participant.Prepared))
            return false;

        Decision = TransactionState.Committed;
        return true;
    }

    [Async(When = nameof(Undecided))]
    void TimeOut() => Decision = TransactionState.Aborted;
}

/// <summary>A participant in two-phase commit. Once prepared, it has promised to do whatever the coordinator decides.</summary>
[Template]
[Spec("Agreement", "forall i, j: AG !(i.State == Committed && j.State == Aborted)")]
[Spec("CommittedKnowsNoneAborted", "forall i, j: AG (i.State == Committed -> K(i, j.State != Aborted))")]
[Spec("PreparedKnowsNoneAborted", "forall i, j: AG (i.Prepared -> K(i, j.State != Aborted))", Expect = Outcome.Fails)]
[Spec("Terminates", "forall i: AF (i.State == Committed || i.State == Aborted)", Fair = true)]
public partial class TwoPhaseCommit
{
    public TransactionState State { get; protected set; }
    public bool Prepared => State == TransactionState.Prepared;

    bool IsOpen => State == TransactionState.Open;

    [Async(When = nameof(IsOpen))]
    void Vote(bool yes) => State = yes ? TransactionState.Prepared : TransactionState.Aborted;

    [Async(When = nameof(Prepared))]
    bool Learn(Coordinator coordinator)
    {
        if (coordinator.Undecided)
            return false;

        State = coordinator.Decision;
        return true;
    }
}

/// <summary>The bug: a prepared participant that hears nothing for a while rolls back on its own.</summary>
[Template]
[Spec("Agreement", "forall i, j: AG !(i.State == Committed && j.State == Aborted)", Expect = Outcome.Fails)]
public partial class ImpatientTwoPhaseCommit : TwoPhaseCommit
{
    [Async(When = nameof(Prepared), Optional = true)]
    void GiveUp() => State = TransactionState.Aborted;
}

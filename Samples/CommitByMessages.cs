namespace PiisDsl.Samples;

/// <summary>A participant says that it is prepared, or the manager, who is no participant, says what it has decided.</summary>
public readonly record struct CommitMessage(TransactionState Says, CommitByMessages? From);

/// <summary>The transaction manager, and the network. A message stays in the set, so it may arrive late, many times or never.</summary>
[Environment]
public partial class TransactionManager
{
    readonly HashSet<CommitByMessages> prepared = [];
    TransactionState decision;

    public HashSet<CommitMessage> Sent { get; } = [];

    bool IsUndecided => decision == TransactionState.Open;

    [Async(When = nameof(IsUndecided))]
    bool Hear(CommitByMessages participant) => Sent.Contains(new(TransactionState.Prepared, participant)) && prepared.Add(participant);

    [Async(When = nameof(IsUndecided))]
    bool Commit(Others<CommitByMessages> participants) => participants.All(prepared.Contains) && Announce(TransactionState.Committed);

    [Async(When = nameof(IsUndecided))]
    bool TimeOut() => Announce(TransactionState.Aborted);

    bool Announce(TransactionState outcome) => Sent.Add(new(decision = outcome, From: null));
}

/// <summary>A participant in two-phase commit that learns nothing but what messages tell it.</summary>
[Template]
[Spec("Agreement", "forall i, j: AG !(i.State == Committed && j.State == Aborted)")]
[Spec("OnlyThePreparedAreCounted", "forall i: AG (env.prepared.Contains(i) -> i.State != Open)")]
[Spec("CommittedKnowsAllPrepared", "forall i, j: AG (i.State == Committed -> K(i, j.State == Prepared || j.State == Committed))")]
public partial class CommitByMessages
{
    public TransactionState State { get; protected set; }

    bool IsOpen => State == TransactionState.Open;

    [Async(When = nameof(IsOpen))]
    void Prepare(TransactionManager manager) => manager.Sent.Add(new(State = TransactionState.Prepared, this));

    [Async(When = nameof(IsOpen), Optional = true)]
    void Refuse() => State = TransactionState.Aborted;

    [Async]
    bool Receive(TransactionManager manager, CommitMessage message)
    {
        if (!manager.Sent.Contains(message) || !Obeys(message))
            return false;

        State = message.Says;
        return true;
    }

    protected virtual bool Obeys(CommitMessage message) => message.From is null;
}

/// <summary>The bug: a participant takes a late copy of its own message for an order, and forgets that it has committed.</summary>
[Template]
[Spec("StaysCommitted", "forall i: AG (i.State == Committed -> AG i.State == Committed)", Expect = Outcome.Fails)]
public partial class GullibleCommitByMessages : CommitByMessages
{
    protected override bool Obeys(CommitMessage message) => message.From is null || message.From == this;
}

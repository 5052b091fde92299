namespace PiisDsl.Tests.Counters;

/// <summary>Each agent votes for a value, and adopts one that a quorum has voted for.</summary>
public abstract class QuorumVoter
{
    public bool? Vote { get; protected set; }
    public bool? Decision { get; protected set; }

    protected abstract bool IsQuorum(int votes, int agents);

    [Async]
    protected bool Cast(bool value) => Vote is null && (Vote = value) is not null;

    protected bool TryAdopt(bool value, int others, int allOthers) =>
        Decision is null && IsQuorum(others + (Vote == value ? 1 : 0), allOthers + 1) && (Decision = value) is not null;
}

[Template]
[Spec("Agreement", "forall i, j: AG !(i.Decision == true && j.Decision == false)")]
public partial class SimpleQuorum : QuorumVoter
{
    protected override bool IsQuorum(int votes, int agents) => votes >= (agents / 2) + 1;

    [Async]
    protected bool Adopt(bool value, Others<SimpleQuorum> peers) => TryAdopt(value, peers.Count(peer => peer.Vote == value), peers.Count());
}

[Template]
[Spec("Agreement", "forall i, j: AG !(i.Decision == true && j.Decision == false)")]
public partial class TwoThirdsQuorum : SimpleQuorum
{
    protected override bool IsQuorum(int votes, int agents) => 3 * votes > 2 * agents;
}

/// <summary>Rounding down is harmless in small systems, where a second test takes over.</summary>
[Template]
[Spec("Agreement", "forall i, j: AG !(i.Decision == true && j.Decision == false)", Expect = Outcome.Fails)]
public partial class RoundedQuorum : SimpleQuorum
{
    protected override bool IsQuorum(int votes, int agents) => votes >= (agents + 1) / 2 && votes >= 2;
}

[Environment]
public partial class Tally
{
    public bool Passed, Rejected;

    [Async]
    bool Pass(Others<Deputy> all) => !Passed && 2 * all.Count(each => each.Vote == true) > all.Count() && (Passed = true);

    [Async]
    bool Reject(Others<Deputy> all) => !Rejected && all.Count(each => each.Vote == false) >= (all.Count() + 1) / 2 && (Rejected = true);
}

/// <summary>Once all have voted, exactly one of two comparisons holds.</summary>
[Template]
[Spec("OneResult", "AG !(env.Passed && env.Rejected)")]
[Spec("SomeResult", "AF (env.Passed || env.Rejected)", Fair = true)]
[Spec("StopsOnlyWithResult", "AG (deadlock -> env.Passed || env.Rejected)")]
[Spec("Passes", "AF env.Passed", Fair = true, Expect = Outcome.Fails)]
public partial class Deputy
{
    public bool? Vote;

    [Async]
    bool Cast(Tally tally, bool value) => Vote is null && (Vote = value) is not null;
}

[Environment]
public partial class Register
{
    public bool? First;
    public bool Differs;
}

/// <summary>The agents that find a quorum are unnamed, and voters move on afterwards.</summary>
[Template]
[Spec("OneValue", "AG !env.Differs")]
public partial class Acceptor
{
    bool? vote;
    bool hasRetired;

    [Async]
    bool Cast(bool value) => vote is null && !hasRetired && (vote = value) is not null;

    [Async(Optional = true)]
    void Retire() => (vote, hasRetired) = (null, true);

    [Async]
    bool Learn(Register register, bool value, Others<Acceptor> peers)
    {
        if (2 * (peers.Count(peer => peer.vote == value) + (vote == value ? 1 : 0)) <= peers.Count() + 1)
            return false;
        register.Differs |= register.First == !value;
        register.First ??= value;
        return true;
    }
}

/// <summary>A majority says nothing once its members may vote again.</summary>
[Template]
[Spec("OneValue", "forall i, j: AG !(i.decision == true && j.decision == false)", Expect = Outcome.Fails)]
public partial class Turncoat
{
    bool vote;
    bool? decision;

    [Async]
    void Turn() => vote = true;

    [Async]
    bool Adopt(bool value, Others<Turncoat> peers) =>
        decision is null && 2 * peers.Count(peer => peer.vote == value) > peers.Count() + 1 && (decision = value) is not null;
}

/// <summary>A server forgets its vote when it moves on to a later term.</summary>
[Template]
[Spec("OneLeaderPerTerm", "forall i, j: AG (i.leads && j.leads -> i.term != j.term)")]
public partial class TermServer
{
    const int LastTerm = 2;

    [Between(0, LastTerm)] int term;
    TermServer? vote;
    bool leads;

    [Async]
    bool Stand()
    {
        if (term == LastTerm)
            return false;
        (term, vote, leads) = (term + 1, this, false);
        return true;
    }

    [Async]
    bool Support(TermServer candidate)
    {
        if (candidate.term <= term || candidate.vote != candidate)
            return false;
        (term, vote, leads) = (candidate.term, candidate, false);
        return true;
    }

    [Async]
    bool Win(Others<TermServer> peers) =>
        vote == this && !leads
        && 2 * (1 + peers.Count(peer => peer.vote == this && peer.term == term)) > 1 + peers.Count() && (leads = true);
}

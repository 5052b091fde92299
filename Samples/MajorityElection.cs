namespace PiisDsl.Samples;

public enum Office { Follower, Candidate, Leader }

/// <summary>
/// One term of an election. Each server votes once, for itself or for another that stands. More than half of the votes win.
/// </summary>
[Template]
[Spec("OneLeader", "forall i, j: AG !(i.Office == Leader && j.Office == Leader)")]
[Spec("LearnsTheResult", "forall i: AG (i.Office == Candidate -> AF i.Office != Candidate)", Fair = true)]
public partial class MajorityElection
{
    MajorityElection? vote;

    public Office Office { get; private set; }

    bool MayVote => vote is null;

    protected virtual bool Wins(int votes, int servers) => votes > servers / 2;

    [Async(When = nameof(MayVote), Optional = true)]
    void Stand() => (vote, Office) = (this, Office.Candidate);

    [Async(When = nameof(MayVote))]
    bool Support(MajorityElection candidate)
    {
        if (candidate.Office != Office.Candidate)
            return false;

        vote = candidate;
        return true;
    }

    [Async]
    bool Tally(Others<MajorityElection> peers)
    {
        if (Office != Office.Candidate)
            return false;

        if (Wins(1 + peers.Count(peer => peer.vote == this), 1 + peers.Count()))
            Office = Office.Leader;
        else if (!peers.Any(peer => peer.MayVote))
            Office = Office.Follower;
        return Office != Office.Candidate;
    }
}

/// <summary>The bug: half of the votes are enough, so a tie has two winners.</summary>
[Template]
[Spec("OneLeader", "forall i, j: AG !(i.Office == Leader && j.Office == Leader)", Expect = Outcome.Fails)]
public partial class TiedElection : MajorityElection
{
    protected override bool Wins(int votes, int servers) => 2 * votes >= servers;
}

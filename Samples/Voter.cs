namespace PiisDsl.Samples;

public enum Motion { Keep, Change }

/// <summary>
/// A committee votes in secret, and only a unanimous round can decide. The chair may call another round instead; in the last one
/// everybody settles for keeping things as they are.
/// </summary>
[Template]
[Spec("Agreement", "forall i, j: AG (i.Decision == j.Decision)")]
[Spec("DecisionRevealsVotes", "forall i, j: AG (i.Decision == Change -> K(i, j.Vote == Change))")]
[Spec("KnowsVotesEarlier", "forall i, j: AG (i.Vote == Change -> K(i, j.Vote != Keep))", Expect = Outcome.Fails)]
[Spec("Decides", "forall i: AF i.Decided", Fair = true)]
[Spec("DecidesAtOnce", "forall i: A (i.Round == 1 U i.Decided)", Fair = true, Expect = Outcome.Fails)]
public partial class Voter
{
    const int LastRound = 3;

    [Between(1, LastRound)] public int Round { get; private set; } = 1;
    public Motion? Vote { get; private set; }
    public Motion? Decision { get; private set; }
    public bool Decided => Decision is not null;

    bool MayVoteAgain => Vote is not null && !Decided && Round < LastRound;

    bool MayCast(Motion motion) => Vote is null && (Round < LastRound || motion == Motion.Keep);

    bool Supports(Motion motion) => Vote == motion && !Decided;

    [Async(When = nameof(MayCast))]
    void Cast(Motion motion) => Vote = motion;

    // Every voter gets the same argument, so this needs all votes to be alike.
    [Sync(When = nameof(Supports))]
    void Adopt(Motion motion) => Decision = motion;

    [Sync(When = nameof(MayVoteAgain))]
    void NextRound()
    {
        Round++;
        Vote = null;
    }
}

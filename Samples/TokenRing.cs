namespace PiisDsl.Samples;

/// <summary>A station of a ring around which one token travels. Only its holder may send.</summary>
[Template(Topology = Topology.Ring)]
[Spec("OneToken", "forall i, j: AG !(i.HasToken && j.HasToken)")]
[Spec("TokenIsNeverLost", "AG exists i: i.HasToken")]
[Spec("SenderKnowsItIsAlone", "forall i, j: AG (i.Sends -> K(i, !j.Sends))")]
[Spec("TokenComesRound", "forall i: A G F i.HasToken", Fair = true, Agents = 5)]
public partial class TokenRing
{
    public bool HasToken { get; protected set; }
    public bool Sends { get; private set; }

    bool MaySend => HasToken && !Sends;

    [Initial]
    void Start() => HasToken = IsFirst;

    [Async(When = nameof(MaySend), Optional = true)]
    void Send() => Sends = true;

    [Async(When = nameof(HasToken))]
    void PassOn()
    {
        HasToken = Sends = false;
        Next.HasToken = true;
    }
}

/// <summary>The bug: the first station takes the token for lost if it cannot see it next door. That works for up to three.</summary>
[Template]
[Spec("OneToken", "forall i, j: AG !(i.HasToken && j.HasToken)", Expect = Outcome.Fails)]
public partial class ShortSightedTokenRing : TokenRing
{
    bool SeesNoToken => IsFirst && !HasToken && !Previous.HasToken && !Next.HasToken;

    [Async(When = nameof(SeesNoToken), Optional = true)]
    void ReplaceToken() => HasToken = true;
}

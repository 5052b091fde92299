namespace PiisDsl.Samples;

/// <summary>
/// Ricart and Agrawala's lock, which has no server. A node asks all others, and enters once each has replied. One that wants the lock
/// itself replies only to those who asked before it did, and defers the rest until it has left.
/// </summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Holds && j.Holds)")]
[Spec("RepliesAreAskedFor", "forall i, j: AG (i.replies.Contains(j) -> i.wants && !j.requests.Contains(i))")]
[Spec("HolderKnowsItIsAlone", "forall i, j: AG (i.Holds -> K(i, !j.Holds))")]
public partial class RicartAgrawala
{
    // The requests that this node has yet to answer, and those of them that came before its own.
    readonly HashSet<RicartAgrawala> requests = [], earlier = [];
    readonly HashSet<RicartAgrawala> replies = [];
    bool wants;

    public bool Holds { get; private set; }

    bool IsIdle => !wants;

    [Async(When = nameof(IsIdle), Optional = true)]
    void Ask(Others<RicartAgrawala> others)
    {
        wants = true;
        earlier.UnionWith(requests);
        others.ForEach(other => other.requests.Add(this));
    }

    [Async]
    bool Reply(RicartAgrawala peer)
    {
        if (!requests.Contains(peer) || Defers(peer))
            return false;

        requests.Remove(peer);
        earlier.Remove(peer);
        peer.replies.Add(this);
        return true;
    }

    [Async(When = nameof(wants))]
    bool Enter(Others<RicartAgrawala> others) => !Holds && others.All(replies.Contains) && (Holds = true);

    [Async(When = nameof(Holds))]
    void Leave()
    {
        wants = Holds = false;
        replies.Clear();
    }

    protected virtual bool Defers(RicartAgrawala peer) => wants && !earlier.Contains(peer);
}

/// <summary>The bug: a node defers only while it holds the lock, so two that wait let each other in.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Holds && j.Holds)", Expect = Outcome.Fails)]
public partial class PoliteRicartAgrawala : RicartAgrawala
{
    protected override bool Defers(RicartAgrawala peer) => Holds;
}

namespace PiisDsl.Samples;

[Environment]
public partial class FencedStore
{
    public bool IsLeased { get; set; }

    public long LastIssued { get; set; }

    /// <summary>The token of the last write that the store has taken.</summary>
    public long LastWritten { get; set; }

    /// <summary>It is there for the spec alone.</summary>
    public bool WentBack { get; set; }

    [Async(Optional = true)]
    void Expire() => IsLeased = false;
}

/// <summary>
/// A lease with a fencing token. The lease can expire while its holder is paused, so two writers may think that they have it. Each lease
/// has a greater token than the last, and the store turns away a write with an older one.
/// </summary>
[Template]
[Spec("WritesInOrder", "AG !env.WentBack")]
[Spec("TokensDiffer", "forall i, j: AG (i.Token == null || i.Token != j.Token)")]
[Spec("OneHolder", "forall i, j: AG (i.Token == null || j.Token == null)", Expect = Outcome.Fails)]
public partial class FencedWriter
{
    public long? Token { get; private set; }

    [Async]
    async Task Write(FencedStore store)
    {
        await Step.When(() => !store.IsLeased);
        (store.IsLeased, Token) = (true, ++store.LastIssued);
        await Step.Next();
        if (await MayWrite(store))
        {
            store.WentBack |= Token < store.LastWritten;
            store.LastWritten = Token.Value;
        }

        store.IsLeased &= Token != store.LastIssued;
        Token = null;
    }

    protected virtual Task<bool> MayWrite(FencedStore store) => Task.FromResult(Token >= store.LastWritten);
}

/// <summary>It asks whether its lease is still good, and then writes. The lease can change hands in between.</summary>
[Template]
[Spec("WritesInOrder", "AG !env.WentBack", Expect = Outcome.Fails)]
public partial class TrustingWriter : FencedWriter
{
    protected override async Task<bool> MayWrite(FencedStore store)
    {
        bool isGood = store.IsLeased && Token == store.LastIssued;
        await Step.Next();
        return isGood;
    }
}

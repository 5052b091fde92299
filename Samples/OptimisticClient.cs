namespace PiisDsl.Samples;

[Environment]
public partial class Account
{
    public long Version { get; set; }

    public bool IsFrozen { get; set; }

    [Async(Optional = true)]
    void Freeze() => (IsFrozen, Version) = (true, Version + 1);

    [Async(Optional = true)]
    void Thaw() => (IsFrozen, Version) = (false, Version + 1);
}

/// <summary>
/// Optimistic concurrency. A client reads a row, decides without a lock, and writes only if the version is still the one that it read.
/// </summary>
[Template]
[Spec("NeverPaysFromFrozen", "forall i: AG !i.PaidFromFrozen")]
public partial class OptimisticClient
{
    public bool PaidFromFrozen { get; private set; }

    [Async]
    async Task Pay(Account account)
    {
        var (version, wasFrozen) = (account.Version, account.IsFrozen);
        await Step.Next();
        if (wasFrozen || !IsSame(account.Version, version))
            return;

        PaidFromFrozen = account.IsFrozen;
        account.Version++;
    }

    protected virtual bool IsSame(long now, long read) => now == read;
}

/// <summary>It sends only the lowest byte of the version along. That takes 256 other writes to go wrong.</summary>
[Template]
[Spec("NeverPaysFromFrozen", "forall i: AG !i.PaidFromFrozen", Expect = Outcome.Fails)]
public partial class ThriftyOptimisticClient : OptimisticClient
{
    protected override bool IsSame(long now, long read) => (byte)now == (byte)read;
}

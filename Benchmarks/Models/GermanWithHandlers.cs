using PiisDsl.Samples;

namespace PiisDsl.Benchmarks.Models;

/// <summary>The directory. It serves one request at a time; what it remembers about each client is kept with that client.</summary>
[Environment]
public partial class FlagHome
{
    public Access Serving { get; set; }
    public bool ExclusiveGranted { get; set; }

    public bool MustRecallCopies => Serving == Access.Exclusive || (Serving == Access.Shared && ExclusiveGranted);
}

/// <summary>The sample <see cref="German"/> with flags and handlers in place of references and others, which ISPL cannot state.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Cache == Exclusive -> j.Cache == None)")]
public partial class GermanWithHandlers
{
    // The channels
    Access request;
    HomeMessage fromHome;
    bool acknowledgement;

    public Access Cache { get; private set; }

    // The home's records of this client
    bool IsServed { get; set; }
    bool IsSharer { get; set; }
    bool IsToBeInvalidated { get; set; }

    bool HasGivenUpCopy => !IsSharer;
    bool HasGrant => fromHome is HomeMessage.GrantShared or HomeMessage.GrantExclusive;
    bool CanInvalidate => fromHome == HomeMessage.Invalidate && !acknowledgement;

    bool MayRequest(Access access) => request == Access.None && access > Cache;

    [Async(When = nameof(MayRequest), Optional = true)]
    void Request(Access access) => request = access;

    [Async(When = nameof(HasGrant))]
    void TakeGrant()
    {
        Cache = fromHome == HomeMessage.GrantShared ? Access.Shared : Access.Exclusive;
        fromHome = HomeMessage.None;
    }

    [Async(When = nameof(CanInvalidate))]
    void Invalidate()
    {
        Cache = Access.None;
        fromHome = HomeMessage.None;
        acknowledgement = true;
    }

    // The remaining actions are what the home does about this client.
    [Async]
    bool AcceptRequest(FlagHome home)
    {
        if (request == Access.None || home.Serving != Access.None)
            return false;

        home.Serving = request;
        request = Access.None;
        IsServed = true;
        ListIfSharer();
        return true;
    }

    [OnOthers(nameof(AcceptRequest))]
    void ListIfSharer() => IsToBeInvalidated = IsSharer;

    [Async(When = nameof(IsToBeInvalidated))]
    bool SendInvalidate(FlagHome home)
    {
        if (fromHome != HomeMessage.None || !home.MustRecallCopies)
            return false;

        fromHome = HomeMessage.Invalidate;
        IsToBeInvalidated = false;
        return true;
    }

    [Async(When = nameof(acknowledgement))]
    bool AcceptAcknowledgement(FlagHome home)
    {
        if (home.Serving == Access.None)
            return false;

        acknowledgement = IsSharer = home.ExclusiveGranted = false;
        return true;
    }

    [Async(When = nameof(IsServed))]
    bool GrantShared(FlagHome home) => home.Serving == Access.Shared && TryGrant(home, HomeMessage.GrantShared);

    [Async(When = nameof(IsServed))]
    bool GrantExclusive(FlagHome home) => home.Serving == Access.Exclusive && !IsSharer && TryGrant(home, HomeMessage.GrantExclusive);

    [OnOthers(nameof(GrantExclusive))]
    bool AllowExclusive() => HasGivenUpCopy;

    bool TryGrant(FlagHome home, HomeMessage grant)
    {
        if (fromHome != HomeMessage.None || home.ExclusiveGranted)
            return false;

        fromHome = grant;
        IsSharer = true;
        IsServed = false;
        home.ExclusiveGranted = grant == HomeMessage.GrantExclusive;
        home.Serving = Access.None;
        return true;
    }
}

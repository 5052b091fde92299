namespace PiisDsl.Samples;

public enum Access { None, Shared, Exclusive }

public enum HomeMessage { None, Invalidate, GrantShared, GrantExclusive }

/// <summary>The directory. It serves one request at a time; what it remembers about each client is kept with that client.</summary>
[Environment]
public partial class Home
{
    public German? Client { get; set; }
    public Access Serving { get; set; }
    public bool ExclusiveGranted { get; set; }

    public bool MustRecallCopies => Serving == Access.Exclusive || (Serving == Access.Shared && ExclusiveGranted);
}

/// <summary>A client of German's directory protocol, with its three channels to and from the home. Each holds one message.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Cache == Exclusive -> j.Cache == None)")]
[Spec("SharerKnowsNoneWrites", "forall i, j: AG (i.Cache == Shared -> K(i, j.Cache != Exclusive))")]
public partial class German
{
    // The channels
    Access request;
    HomeMessage fromHome;
    bool acknowledgement;

    public Access Cache { get; private set; }

    // The home's records of this client
    protected bool IsSharer { get; private set; }
    protected bool IsToBeInvalidated { get; private set; }

    protected virtual bool HasGivenUpCopy => !IsSharer;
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
    bool AcceptRequest(Home home, Others<German> others)
    {
        if (request == Access.None || home.Client is not null)
            return false;

        (home.Client, home.Serving) = (this, request);
        request = Access.None;
        IsToBeInvalidated = IsSharer;
        others.ForEach(other => other.IsToBeInvalidated = other.IsSharer);
        return true;
    }

    [Async(When = nameof(IsToBeInvalidated))]
    bool SendInvalidate(Home home)
    {
        if (fromHome != HomeMessage.None || !home.MustRecallCopies)
            return false;

        fromHome = HomeMessage.Invalidate;
        IsToBeInvalidated = false;
        return true;
    }

    [Async(When = nameof(acknowledgement))]
    bool AcceptAcknowledgement(Home home)
    {
        if (home.Client is null)
            return false;

        acknowledgement = IsSharer = home.ExclusiveGranted = false;
        return true;
    }

    [Async]
    bool GrantShared(Home home) => home.Serving == Access.Shared && TryGrant(home, HomeMessage.GrantShared);

    [Async]
    bool GrantExclusive(Home home, Others<German> others) =>
        home.Serving == Access.Exclusive
        && !IsSharer
        && others.All(other => other.HasGivenUpCopy)
        && TryGrant(home, HomeMessage.GrantExclusive);

    bool TryGrant(Home home, HomeMessage grant)
    {
        if (home.Client != this || fromHome != HomeMessage.None || home.ExclusiveGranted)
            return false;

        fromHome = grant;
        IsSharer = true;
        home.ExclusiveGranted = grant == HomeMessage.GrantExclusive;
        (home.Client, home.Serving) = (null, Access.None);
        return true;
    }
}

/// <summary>The bug: the home grants exclusive access once its invalidations are sent, without waiting for the answers.</summary>
[Template]
[Spec("Coherent", "forall i, j: AG (i.Cache == Exclusive -> j.Cache == None)", Expect = Outcome.Fails)]
public partial class GermanWithEarlyGrant : German
{
    protected override bool HasGivenUpCopy => !IsToBeInvalidated;
}

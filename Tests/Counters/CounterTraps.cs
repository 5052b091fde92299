namespace PiisDsl.Tests.Counters;

// Each spec here is false, and would be proved if one rule of counter abstraction went a little too far.

[Environment]
public partial class Latch
{
    public bool Taken;
}

/// <summary>There are finitely many agents, but they come back.</summary>
[Template]
[Spec("GetsIn", "forall i: AF i.inside", Fair = true, Expect = Outcome.Fails)]
[Spec("CalmsDown", "A F G !env.Taken", Fair = true, Expect = Outcome.Fails)]
public partial class Regular
{
    bool inside, rests;

    [Async] bool Take(Latch latch) => !rests && !latch.Taken && (inside = latch.Taken = true);
    [Async(When = nameof(inside))] void Release(Latch latch) => (inside, latch.Taken, rests) = (false, false, true);
    [Async(When = nameof(rests))] void Return() => rests = false;
}

/// <summary>The way back is the handler of somebody else's step.</summary>
[Template]
[Spec("CalmsDown", "A F G !env.Taken", Fair = true, Expect = Outcome.Fails)]
public partial class Recalled
{
    bool done;

    [Async] bool Flip(Latch latch) => !done && (done = true) && ((latch.Taken = !latch.Taken) || true);
    [OnOthers(nameof(Flip))] void Recall() => done = false;
}

/// <summary>An agent that is moved away again and again never has to step.</summary>
[Template]
[Spec("Finishes", "AF env.Taken", Fair = true, Expect = Outcome.Fails)]
public partial class Jostled
{
    bool isReady;

    [Async(When = nameof(isReady))] void Finish(Latch latch) => latch.Taken = true;
    [Async] bool Jostle() => !isReady && (isReady = true);
    [OnOthers(nameof(Jostle))] void GiveWay() => isReady = false;
}

/// <summary>Strong fairness forces only a step that is enabled, and only its own action.</summary>
[Template]
[Spec("SomeoneWins", "AF env.Taken", Fair = true, Expect = Outcome.Fails)]
public partial class Outnumbered
{
    bool isOn;

    [Async(Strong = true)] void Toggle() => isOn = !isOn;
    [Async(Strong = true)] bool Win(Latch latch, Others<Outnumbered> others) => others.Count() < 4 && (latch.Taken = true);
}

/// <summary>A count of "one or more" promises no second agent, and excludes none.</summary>
[Template]
[Spec("TwoAreOn", "AG (env.Taken -> exists i, j: i.isOn && j.isOn)", Expect = Outcome.Fails)]
[Spec("NeverFourOn", "AG forall a, b, c, d: !(a.isOn && b.isOn && c.isOn && d.isOn)", Expect = Outcome.Fails)]
public partial class Lamp
{
    bool isOn;

    [Async] void Light(Latch latch) => isOn = latch.Taken = true;
}

/// <summary>Pairs leave an odd one out only in some systems.</summary>
[Template]
[Spec("AllPair", "forall i, j: AF i.isPaired", Fair = true, Expect = Outcome.Fails)]
[Spec("StopsOnlyWhenPaired", "forall i, j: AG (deadlock -> forall k: k.isPaired)", Expect = Outcome.Fails)]
public partial class Dancer
{
    bool isPaired;

    [Async] bool Pair(Dancer other) => !isPaired && !other.isPaired && (isPaired = other.isPaired = true);
}

[Environment]
public partial class Throne
{
    public Courtier? King;
    public bool IsRestored;
}

/// <summary>An agent that the environment refers to may be the one that an older reference points to.</summary>
[Template]
[Spec("NoRestoration", "AG !env.IsRestored", Expect = Outcome.Fails)]
public partial class Courtier
{
    Courtier? liege;
    bool wasDeposed;

    [Async] bool Swear(Throne throne) => liege is null && throne.King is { wasDeposed: false } && (liege = throne.King) is not null;
    [Async] bool Seize(Throne throne) => throne.King is null && (throne.King = this) is not null;
    [Async] bool Depose(Throne throne) => throne.King == this && (throne.King = null) is null && (wasDeposed = true);

    [Async]
    bool Cheer(Throne throne) => liege is { wasDeposed: true } && liege != this && liege == throne.King && (throne.IsRestored = true);
}

/// <summary>Agents in one abstract state fare differently when their references do.</summary>
[Template]
[Spec("AllOrNone", "AG forall i, j: (i.isWoken && j.friend != null -> j.isWoken)", Expect = Outcome.Fails)]
public partial class Sleeper
{
    Sleeper? friend;
    bool isWoken;

    [Async] bool Befriend(Latch latch, Sleeper other) => !latch.Taken && friend is null && (friend = other) is not null;

    [Async]
    bool Call(Latch latch, Others<Sleeper> others)
    {
        if (latch.Taken || friend is not null)
            return false;
        others.ForEach(other => other.isWoken = other.friend == this);
        return latch.Taken = true;
    }
}

/// <summary>Neither side of a tie has a majority.</summary>
[Template]
[Spec("Decides", "AF env.Taken", Fair = true, Expect = Outcome.Fails)]
[Spec("StopsOnlyWhenDecided", "AG (deadlock -> env.Taken)", Expect = Outcome.Fails)]
public partial class Juror
{
    bool? vote;

    [Async] bool Cast(bool value) => vote is null && (vote = value) is not null;

    [Async]
    bool Announce(Latch latch, Others<Juror> others) =>
        vote is not null && !latch.Taken
        && 2 * (1 + others.Count(other => other.vote == vote)) > 1 + others.Count() && (latch.Taken = true);
}

/// <summary>A voter that joins the opposition takes its weight along, and leaves the majority behind.</summary>
[Template]
[Spec("NeverOverturned", "AG !env.IsOverturned", Expect = Outcome.Fails)]
public partial class Drifter
{
    public bool IsAgainst;

    [Async] void Drift(Motions motions) => IsAgainst = true;
}

[Environment]
public partial class Motions
{
    public bool IsCarried, IsOverturned;

    [Async]
    bool Carry(Others<Drifter> all) =>
        all.Any(each => each.IsAgainst) && 2 * all.Count(each => !each.IsAgainst) > all.Count() && (IsCarried = true);

    [Async]
    bool Overturn(Others<Drifter> all) => IsCarried && 2 * all.Count(each => each.IsAgainst) > all.Count() && (IsOverturned = true);
}

[Environment]
public partial class Turnstile
{
    [Between(0, 3)] public int Inside;
}

[Template]
public partial class Passenger
{
    bool isInside;

    [Async] bool Enter(Turnstile turnstile) => !isInside && (isInside = ++turnstile.Inside > 0);
}

/// <summary>One agent is enough to overflow this field, so it counts no agents.</summary>
[Template]
public partial class Loiterer
{
    [Async] void Enter(Turnstile turnstile) => turnstile.Inside++;
}

/// <summary>
/// Each step takes one agent to the left and one to the right, so both sides run out together. No finite counting shows that.
/// </summary>
[Template]
[Spec("Even", "AG (deadlock -> forall i: i.side != Left)", Expect = Outcome.Inconclusive, MaxAgents = 7)]
public partial class Twin
{
    Side side;

    enum Side { Start, Left, Right, Gone }

    [Async] bool Part(Twin other) => side == Side.Start && other.side == Side.Start && (side = Side.Left) != (other.side = Side.Right);
    [Async] bool Meet(Twin other) => side == Side.Left && other.side == Side.Right && (side = Side.Gone) == (other.side = Side.Gone);
}

/// <summary>A local state that is first seen with one agent turns out to hold two.</summary>
[Template]
[Spec("OneLeaves", "AG !env.IsLeftTwice", Expect = Outcome.Fails)]
public partial class Tailgater
{
    bool isInside;

    [Async]
    bool Enter(Doorway doorway) => !isInside && !doorway.IsLeft && (isInside = true);

    [Async(When = nameof(isInside))]
    void Leave(Doorway doorway) => (isInside, doorway.IsLeftTwice, doorway.IsLeft) = (false, doorway.IsLeft, true);
}

[Environment]
public partial class Doorway
{
    public bool IsLeft { get; set; }
    public bool IsLeftTwice { get; set; }
}

// Each driver here is a generated test. The twins with a bug show that the member in question is really called or read.
namespace PiisDsl.Tests.Drivers.Signatures;

public enum Colour { Red, Green = 5 }

public readonly record struct Parcel(Colour Colour, [Between(-1, 0)] int Weight);

[Environment]
public partial class Depot
{
    public Courier? Chief;
    public Parcel? Latest;

    [Async(Optional = true)]
    void Empty(bool? dismisses) => (Latest, Chief) = (null, dismisses == true ? null : Chief);
}

[Template]
public partial class Courier
{
    [Between(0, 1)] long load;

    [Async(Optional = true)]
    void Hand(Courier to, Depot depot, [Between(0, 1)] long amount, Courier? chief) => (to.load, depot.Chief) = (amount, chief);

    [Async(Optional = true)]
    bool Deliver(Depot depot, Parcel parcel)
    {
        if (depot.Chief != this || load == 0)
            return false;
        depot.Latest = parcel;
        return true;
    }
}

[Driver(typeof(Courier))]
public class CourierDriver
{
    readonly byte[] loads = new byte[3];

    public int? Chief;

    public Parcel? Latest { get; protected set; }

    public byte load(int courier) => loads[courier];

    public virtual void Hand(int courier, int receiver, byte amount, int? boss) => (loads[receiver], Chief) = (amount, boss);

    public virtual async ValueTask<bool> Deliver(int courier, Parcel parcel)
    {
        if (Chief != courier || loads[courier] == 0)
            return false;
        await Task.Yield();
        Latest = parcel;
        return true;
    }

    public void Empty(bool? dismisses) => (Latest, Chief) = (null, dismisses == true ? null : Chief);
}

[Driver(typeof(Courier), Expect = Outcome.Fails, PatienceMilliseconds = 100)]
public class SelfAppointingDriver : CourierDriver
{
    public override void Hand(int courier, int receiver, byte amount, int? boss) => base.Hand(courier, receiver, amount, boss ?? courier);
}

[Driver(typeof(Courier), Expect = Outcome.Fails, PatienceMilliseconds = 100)]
public class WeightlessDriver : CourierDriver
{
    public override ValueTask<bool> Deliver(int courier, Parcel parcel) => base.Deliver(courier, parcel with { Weight = 0 });
}

public abstract class Lit
{
    public bool IsOn { get; protected set; }

    [Async(Optional = true)]
    public void Toggle() => IsOn = !IsOn;
}

[Template(Instances = 1)]
public partial class Beacon : Lit
{
    [Async(When = nameof(IsOn), Optional = true)]
    void Pass() => IsOn = false;

    [Sync(Optional = true)]
    void SetAll() => IsOn = false;
}

[Template]
public partial class Bulb : Lit
{
    bool IsOff => !IsOn;

    [Initial]
    void Start(bool on) => IsOn = on;

    [OnPartner("Beacon.Pass", When = nameof(IsOff))]
    void Catch() => IsOn = true;

    [Sync(Optional = true)]
    void SetAll((bool On, bool Twice) how) => IsOn = how.On && !how.Twice;
}

[Composition(typeof(Beacon), typeof(Bulb))]
public partial class Lights;

/// <summary>Agent 0 is the beacon. The code picks one of the initial states, and the partner.</summary>
[Driver(typeof(Lights), Agents = 3)]
internal class LightsDriver
{
    protected bool[] On { get; } = [false, true, false];

    public bool IsOn(int agent) => On[agent];

    public void Toggle(int agent) => On[agent] = !On[agent];

    public virtual bool Pass(int beacon)
    {
        int partner = Array.LastIndexOf(On, false);
        if (!On[beacon] || partner < 0)
            return false;
        (On[beacon], On[partner]) = (false, true);
        return true;
    }

    public Task SetAll((bool, bool) how) => Task.Run(() => Array.Fill(On, how is (true, false), 1, 2)).ContinueWith(_ => On[0] = false);
}

[Driver(typeof(Lights), Agents = 3, Expect = Outcome.Fails, PatienceMilliseconds = 100)]
internal sealed class LitBeaconDriver : LightsDriver
{
    public LitBeaconDriver() => On[0] = true;
}

[Driver(typeof(Lights), Agents = 3, Expect = Outcome.Fails, PatienceMilliseconds = 100)]
internal sealed class BoastingDriver : LightsDriver
{
    public override bool Pass(int beacon) => base.Pass(beacon) || On[beacon];
}

[Environment]
public partial class Latch
{
    public bool IsTaken;
}

/// <summary>While it waits, fairness forces it to go round its loop.</summary>
[Template]
public partial class Spinner
{
    bool holds;

    bool IsFree => !holds;

    [Async(When = nameof(IsFree), Optional = true)]
    async Task Take(Latch latch)
    {
        while (latch.IsTaken)
        {
            await Step.Next();
            await Step.Next();
        }

        holds = latch.IsTaken = true;
    }

    [Async(When = nameof(holds))]
    void Drop(Latch latch) => holds = latch.IsTaken = false;
}

[Driver(typeof(Spinner))]
public class SpinnerDriver
{
    protected SemaphoreSlim Real { get; set; } = new(1);

    readonly bool[] holding = new bool[3];

    public async Task<bool> Take(int spinner)
    {
        if (holding[spinner])
            return false;
        await Real.WaitAsync().ConfigureAwait(false);
        return holding[spinner] = true;
    }

    public void Drop(int spinner)
    {
        holding[spinner] = false;
        Release();
    }

    protected virtual void Release() => Real.Release();
}

[Driver(typeof(Spinner), Expect = Outcome.Fails, PatienceMilliseconds = 100)]
public class AbandoningDriver : SpinnerDriver
{
    protected override void Release() => Real = new SemaphoreSlim(1);
}

public readonly record struct Letter(Penfriend From, bool IsUrgent, Penfriend To);

[Environment]
public partial class Mailroom
{
    public readonly HashSet<Letter> Letters = [];
    public readonly Queue<Penfriend> Line = new();

    public Penfriend? First => Line.Count > 0 ? Line.Peek() : null;

    [Async(Optional = true)]
    bool Post(Letter letter) => Letters.Add(letter);
}

/// <summary>It has a set, a queue without end, and a choice with agents in it.</summary>
[Template]
public partial class Penfriend
{
    [Async(Optional = true)]
    void Join(Mailroom room) => room.Line.Enqueue(this);

    [Async(Optional = true)]
    bool Collect(Mailroom room, bool isUrgent, Penfriend from) =>
        room.First == this && room.Letters.Remove(new Letter(from, isUrgent, this)) && room.Line.Dequeue() == this;
}

[Driver(typeof(Penfriend), Agents = 2, MaxSteps = 1000)]
public class MailroomDriver
{
    readonly HashSet<(int, bool, int)> letters = [];
    readonly Queue<int> line = [];

    public int? First => line.Count > 0 ? line.Peek() : null;

    public virtual bool Post((int From, bool IsUrgent, int To) letter) => letters.Add(letter);

    public void Join(int penfriend) => line.Enqueue(penfriend);

    public bool Collect(int penfriend, bool isUrgent, int sender) =>
        First == penfriend && letters.Remove((sender, isUrgent, penfriend)) && line.Dequeue() == penfriend;
}

[Driver(typeof(Penfriend), Agents = 2, Expect = Outcome.Fails)]
public class ReturningMailroomDriver : MailroomDriver
{
    public override bool Post((int From, bool IsUrgent, int To) letter) => base.Post((letter.To, letter.IsUrgent, letter.From));
}

/// <summary>It has infinitely many states, and a choice of any integer.</summary>
[Template]
public partial class Account
{
    public long Balance;

    [Async(Optional = true)]
    void Earn() => Balance += 7;

    [Async(Optional = true)]
    bool Spend(int amount)
    {
        if (amount <= 0 || amount > Balance || amount > 1000)
            return false;
        Balance -= amount;
        return true;
    }
}

[Driver(typeof(Account), Agents = 2, MaxSteps = 2000)]
public class AccountDriver
{
    readonly long[] balances = new long[2];

    public long Balance(int account) => balances[account];

    public void Earn(int account) => balances[account] += 7;

    public virtual bool Spend(int account, int amount) =>
        amount is > 0 and <= 1000 && amount <= balances[account] && (balances[account] -= amount) >= 0;
}

[Driver(typeof(Account), Agents = 2, Expect = Outcome.Fails)]
public class MiserlyDriver : AccountDriver
{
    public override bool Spend(int account, int amount) => Balance(account) < 100 && base.Spend(account, amount);
}

/// <summary>The code may spend any amount unseen, and those cannot be listed.</summary>
[Driver(typeof(Account), Expect = Outcome.Inconclusive)]
public class EarningDriver
{
    public virtual Task Earn(int account) => Task.CompletedTask;
}

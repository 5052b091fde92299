namespace PiisDsl.Benchmarks.Models;

/// <summary>The dining cryptographers, state for state as Peers/cryptographers_ispl.py writes them.</summary>
[Template(Topology = Topology.Ring)]
[Spec("Anonymous", "forall i, j: AG !K(i, j.Paid)", Agents = 3)]
public partial class Diner
{
    bool coin;

    public bool Paid { get; private set; }
    public bool HasSpoken { get; private set; }

    [Initial]
    void SitDown(bool paid, bool heads) => (Paid, coin) = (paid, heads);

    [Async]
    bool Speak(Waiter waiter)
    {
        if (HasSpoken)
            return false;
        waiter.Parity ^= coin ^ Next.coin ^ Paid;
        HasSpoken = true;
        return true;
    }
}

[Environment]
public partial class Waiter
{
    public bool Parity { get; set; }
    [Visible] public bool? Result { get; private set; }

    [Initial]
    bool AtMostOnePaid(Others<Diner> diners) => diners.Count(diner => diner.Paid) <= 1;

    [Async]
    bool Tally(Others<Diner> diners)
    {
        if (diners.Any(diner => !diner.HasSpoken))
            return false;
        Result = Parity;
        return true;
    }
}

namespace PiisDsl.Samples;

/// <summary>
/// Lamport's bakery. A customer picks a number above all that it sees, and the least number goes first. Two can pick the same one, and
/// then their places in the line decide. Each look at the others is one step here.
/// </summary>
[Template(Topology = Topology.Line)]
[Spec("Exclusive", "forall i, j: AG !(i.Inside && j.Inside)")]
public partial class Bakery
{
    int number;
    int? picked;

    public bool Inside { get; private set; }

    protected virtual bool WaitsForPickers => true;

    [Async(Optional = true)]
    bool Pick(Others<Bakery> others, int next)
    {
        if (number != 0 || picked is not null || next <= 0 || others.Any(other => other.number >= next))
            return false;

        picked = next;
        return true;
    }

    [Async]
    bool Show()
    {
        if (picked is null)
            return false;

        (number, picked) = (picked.Value, null);
        return true;
    }

    [Async]
    bool Enter(Others<Bakery> others) => number != 0 && !Inside && (Inside = others.All(GoesBefore));

    [Async(When = nameof(Inside))]
    void Leave() => (number, Inside) = (0, false);

    bool GoesBefore(Bakery other) => (other.picked is null || !WaitsForPickers)
        && (other.number == 0 || number < other.number || (number == other.number && this < other));
}

/// <summary>It does not wait for a customer who has picked a number and not yet shown it.</summary>
[Template(Topology = Topology.Line)]
[Spec("Exclusive", "forall i, j: AG !(i.Inside && j.Inside)", Expect = Outcome.Fails)]
public partial class HastyBakery : Bakery
{
    protected override bool WaitsForPickers => false;
}

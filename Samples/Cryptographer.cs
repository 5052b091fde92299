namespace PiisDsl.Samples;

/// <summary>What everyone at the table hears.</summary>
[Environment]
public partial class DinnerTable
{
    [Visible] public Cryptographer? Speaker { get; set; }
    [Visible] public bool LastWord { get; set; }
    [Visible] public bool IsOdd { get; set; }
    [Visible] public bool IsOver { get; private set; }

    [Initial]
    bool AtMostOnePaid(Others<Cryptographer> diners) => diners.Count(diner => diner.Paid) <= 1;

    [Async]
    bool Finish(Others<Cryptographer> diners)
    {
        if (IsOver || diners.Any(diner => !diner.HasSpoken))
            return false;
        IsOver = true;
        return true;
    }
}

/// <summary>
/// Chaum's dining cryptographers want to learn whether one of them paid for the dinner, but not who. Each tosses a coin, and says whether
/// it differs from the neighbour's. The payer lies. Every coin counts twice, so an odd number of "differs" means that someone paid.
/// </summary>
[Template(Topology = Topology.Ring)]
[Spec("LearnsThatOnePaid", "forall i: AG (env.IsOver && env.IsOdd && !i.Paid -> K(i, exists j: j.Paid))", Agents = 3)]
[Spec("AllLearnThatNonePaid", "AG (env.IsOver && !env.IsOdd -> C(forall i: !i.Paid))", Agents = 3)]
[Spec("Anonymous", "forall i, j: AG !K(i, j.Paid)", Agents = 3)]
[Spec("AnonymousInAPair", "forall i, j: AG !K(i, j.Paid)", Agents = 2, Expect = Outcome.Fails)]
public partial class Cryptographer
{
    bool coin;
    bool? neighboursCoin;

    public bool Paid { get; private set; }
    public bool HasSpoken => neighboursCoin is not null;

    protected virtual bool Toss(bool heads) => heads;

    [Initial]
    void SitDown(bool paid, bool heads) => (Paid, coin) = (paid, Toss(heads));

    [Async]
    bool Speak(DinnerTable table)
    {
        if (HasSpoken)
            return false;
        neighboursCoin = Next.coin;
        bool word = (coin != Next.coin) ^ Paid;
        (table.Speaker, table.LastWord) = (this, word);
        table.IsOdd ^= word;
        return true;
    }
}

/// <summary>With coins that always show heads, the answer is still right, but the payer is the only one who says "differs".</summary>
[Template]
[Spec("LearnsThatOnePaid", "forall i: AG (env.IsOver && env.IsOdd && !i.Paid -> K(i, exists j: j.Paid))", Agents = 3)]
[Spec("Anonymous", "forall i, j: AG !K(i, j.Paid)", Agents = 3, Expect = Outcome.Fails)]
public partial class LeakyCryptographer : Cryptographer
{
    protected override bool Toss(bool heads) => true;
}

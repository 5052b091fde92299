using PiisDsl;

namespace Cryptographers;

[Environment]
public partial class Table
{
    [Visible] public bool? Odd;

    [Initial] bool AtMostOnePaid(Others<Diner> diners) => diners.Count(diner => diner.Paid) <= 1;

    [Async]
    bool Tally(Others<Diner> diners) =>
        Odd is null && diners.All(diner => diner.Says is not null)
        && (Odd = diners.Count(diner => diner.Says == true) % 2 == 1) is not null;
}

[Template(Topology = Topology.Ring)]
[Spec("LearnsThatOnePaid", "forall i: AG (env.Odd == true && !i.Paid -> K(i, exists j: j.Paid))", Agents = 3)]
[Spec("Anonymous", "forall i, j: AG !K(i, j.Paid)", Agents = 3)]
[Spec("NotAnonymousInAPair", "forall i, j: AG !K(i, j.Paid)", Agents = 2, Expect = Outcome.Fails)]
[Spec("CommonKnowledge", "AG (env.Odd == false -> C(forall i: !i.Paid))", Agents = 3)]
public partial class Diner
{
    public bool Paid;
    public bool? Says;
    bool coin;

    [Initial] void Sit(bool paid, bool heads) => (Paid, coin) = (paid, heads);

    [Async] bool Announce(Table table) => table.Odd is null && Says is null && (Says = coin ^ Next.coin ^ Paid) is not null;
}

namespace PiisDsl.Tests.Counters;

/// <summary>The agent that must answer is unnamed, and known only by a reference.</summary>
[Template]
[Spec("IsAnswered", "forall i: AG (i.asked != null -> AF i.asked == null)", Fair = true)]
public partial class Enquirer
{
    Enquirer? asked;
    bool isBusy;

    [Async(Optional = true)]
    bool Ask(Enquirer other) => asked is null && !isBusy && !other.isBusy && (other.isBusy = (asked = other) is not null);

    [Async]
    bool Answer(Others<Enquirer> others)
    {
        if (!isBusy)
            return false;
        isBusy = false;
        others.ForEach(other => other.Hear(this));
        return true;
    }

    void Hear(Enquirer speaker)
    {
        if (asked == speaker)
            asked = null;
    }
}

[Template(Instances = 1)]
public partial class Clerk
{
    public Customer? Serving;

    [Async]
    bool Call(Customer next) => Serving is null && next.IsWaiting && (Serving = next) is not null;

    [Async]
    bool Dismiss() => Serving is { IsWaiting: false } && (Serving = null) is null;
}

[Template]
public partial class Customer
{
    public bool IsWaiting = true;

    [Async]
    bool Order(Clerk clerk) => clerk.Serving == this && IsWaiting && !(IsWaiting = false);
}

[Composition(typeof(Clerk), typeof(Customer))]
[Spec("AllAreServed", "AF forall Customer c: !c.IsWaiting", Fair = true)]
public partial class Shop;

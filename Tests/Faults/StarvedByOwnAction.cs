namespace PiisDsl.Tests.Faults.StarvedByOwnAction;

/// <summary>Cancel is always enabled, and must not keep Work from going on.</summary>
[Template]
[Spec("Leaves", "forall i: AG (i.Inside -> AF !i.Inside)", Fair = true)]
[Spec("Enters", "forall i: AF i.Inside", Fair = true, Expect = Outcome.Fails)]
public partial class Caller
{
    public bool Inside, Cancelled;

    [Async]
    async Task Work()
    {
        Inside = true;
        await Step.Next();
        Inside = false;
    }

    [Async]
    void Cancel() => Cancelled = true;
}

/// <summary>The same in an environment, which has two methods.</summary>
[Environment]
public partial class Office
{
    public bool IsSweeping, IsAiring, IsVisited;

    [Async]
    async Task Sweep()
    {
        IsSweeping = true;
        await Step.Next();
        IsSweeping = false;
    }

    [Async(Optional = true)]
    async Task Air()
    {
        IsAiring = true;
        await Step.Next();
        IsAiring = false;
    }
}

[Template]
[Spec("BothEnd", "AG ((env.IsSweeping -> AF !env.IsSweeping) && (env.IsAiring -> AF !env.IsAiring))", Fair = true)]
[Spec("Airs", "AF env.IsAiring", Fair = true, Expect = Outcome.Fails)]
[Spec("VisitsEnd", "A G F !env.IsVisited", Fair = true)]
public partial class Visitor
{
    [Async]
    async Task Visit(Office office)
    {
        await Step.When(() => !office.IsVisited);
        office.IsVisited = true;
        await Step.Next();
        office.IsVisited = false;
    }

    [Async]
    void Fidget()
    {
    }
}

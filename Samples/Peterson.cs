namespace PiisDsl.Samples;

/// <summary>Whose turn it is to wait, should both threads want the lock.</summary>
[Environment]
public partial class Courtesy
{
    public Peterson? Yielding { get; set; }
}

/// <summary>
/// Peterson's lock for two threads, which needs nothing but reads and writes. There is an await between any two accesses to shared memory,
/// so the other thread can move in each gap.
/// </summary>
[Template(Topology = Topology.Ring, Instances = 2)]
[Spec("Exclusive", "forall i, j: AG !(i.Inside && j.Inside)")]
[Spec("NeverStarves", "forall i: AG (i.Wants -> AF i.Inside)", Fair = true)]
public partial class Peterson
{
    public bool Wants { get; protected set; }

    public bool Inside { get; private set; }

    [Async(Optional = true)]
    protected async Task Work(Courtesy courtesy)
    {
        await Announce(courtesy);
        while (await MustWait(courtesy))
        {
        }

        Inside = true;
        await Step.Next();
        Inside = Wants = false;
    }

    protected virtual async Task Announce(Courtesy courtesy)
    {
        Wants = true;
        await Step.Next();
        courtesy.Yielding = this;
    }

    async Task<bool> MustWait(Courtesy courtesy)
    {
        await Step.Next();
        if (!Next.Wants)
            return false;
        await Step.Next();
        return courtesy.Yielding == this;
    }
}

/// <summary>The same with its two writes swapped, as a processor may do where there is no fence.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.Inside && j.Inside)", Expect = Outcome.Fails)]
public partial class ReorderedPeterson : Peterson
{
    protected override async Task Announce(Courtesy courtesy)
    {
        courtesy.Yielding = this;
        await Step.Next();
        Wants = true;
    }
}

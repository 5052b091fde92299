namespace PiisDsl.Tests.Faults.ReturnInLoopOfAwaitedHelper;

/// <summary>An awaited helper with a result has an early return, and a later one inside a loop.</summary>
[Template]
[Spec("NeverFinds", "forall i: AG !i.Found", Expect = Outcome.Fails)]
[Spec("FoundMeansSet", "forall i: AG (i.Found -> i.HasAny)")]
public partial class Scanner
{
    readonly bool[] slots = new bool[2];
    public bool Closed, Found;

    bool HasAny => slots[1];

    [Async]
    void Fill() => slots[1] = true;

    [Async]
    async Task Look() => Found = await Scan();

    async Task<bool> Scan()
    {
        await Step.Next();
        if (Closed)
            return false;
        foreach (bool slot in slots)
        {
            if (slot)
                return true;
        }
        return false;
    }
}

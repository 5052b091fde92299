namespace PiisDsl.Tests.Faults.TwoAwaitsOfOneHelper;

/// <summary>Both operands await the same helper, and the bit may flip between them.</summary>
[Template]
[Spec("Steady", "forall i: AG !i.Torn", Expect = Outcome.Fails)]
public partial class Reader
{
    public bool Bit, Torn;

    [Async]
    void Flip() => Bit = !Bit;

    [Async]
    async Task Check()
    {
        if (await Read() != await Read())
            Torn = true;
    }

    async Task<bool> Read()
    {
        bool seen = Bit;
        await Step.Next();
        return seen;
    }
}

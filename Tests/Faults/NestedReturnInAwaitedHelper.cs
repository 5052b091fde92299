namespace PiisDsl.Tests.Faults.NestedReturnInAwaitedHelper;

/// <summary>An awaited helper with a result has an early return, and a later one inside two branches.</summary>
[Template]
[Spec("NeverWins", "forall i: AG !i.Won", Expect = Outcome.Fails)]
public partial class Player
{
    public bool Closed, Ready = true, Lucky = true, Tried, Won;

    [Async]
    async Task Play() => Won = await Try();

    async Task<bool> Try()
    {
        await Step.Next();
        if (Closed)
            return false;
        if (Ready)
        {
            if (Lucky)
                return true;
            Tried = true;
        }
        return false;
    }
}

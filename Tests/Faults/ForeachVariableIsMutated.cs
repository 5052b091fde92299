namespace PiisDsl.Tests.Faults.ForeachVariableIsMutated;

public struct Attempts
{
    [Between(0, 1)] public int Used;

    public void Spend() => Used++;
}

/// <summary>C# calls a method on the foreach variable itself, and not on a copy.</summary>
[Template]
[Spec("NeverGivesUp", "forall i: AG !i.GaveUp", Expect = Outcome.Fails)]
public partial class Client
{
    readonly Attempts[] servers = new Attempts[1];
    public bool GaveUp;

    [Async]
    void Retry()
    {
        foreach (var server in servers)
        {
            server.Spend();
            GaveUp = server.Used == 1;
        }
    }
}

namespace PiisDsl.Tests.Faults.StaticSetByLaterInitializer;

/// <summary>Another static initializer assigns a static readonly field.</summary>
[Template]
[Spec("NeverSeven", "forall i: AG !i.IsSeven", Expect = Outcome.Fails)]
public partial class Node
{
    static readonly int Limit = 1;
    internal static readonly int Other = Limit = 7;
    public bool IsSeven;

    [Async]
    void Look() => IsSeven = Limit == 7;
}

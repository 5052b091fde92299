namespace PiisDsl.Tests.Faults.SumByLanes;

/// <summary>.NET adds a long array in vector lanes, where this sum overflows.</summary>
[Template]
public partial class Ledger
{
    bool unbalanced;

    [Async]
    void Audit()
    {
        var entries = new int[64];
        entries[0] = entries[16] = int.MaxValue;
        entries[1] = entries[17] = -int.MaxValue;
        unbalanced = entries.Sum() != 0;
    }
}

namespace PiisDsl.Benchmarks.Models;

[Environment]
public sealed partial class Ledger
{
    public bool Taken { get; set; }

    public byte[] Bytes { get; } = new byte[4];
}

[Environment]
public sealed partial class WideLedger
{
    public bool Taken { get; set; }

    public byte[] Bytes { get; } = new byte[40];
}

/// <summary>Takes a lock, and stores any values in a pair of the bytes that it guards.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.inside && j.inside)")]
public sealed partial class NarrowClerk
{
    bool inside;

    [Async]
    bool Enter(Ledger ledger) => !ledger.Taken && (inside = ledger.Taken = true);

    [Async(When = nameof(inside))]
    void Leave(Ledger ledger) => inside = ledger.Taken = false;

    [Async(When = nameof(inside))]
    void Store0(Ledger ledger, byte low, byte high) => (ledger.Bytes[0], ledger.Bytes[1]) = (low, high);

    [Async(When = nameof(inside))]
    void Store1(Ledger ledger, byte low, byte high) => (ledger.Bytes[2], ledger.Bytes[3]) = (low, high);
}

/// <summary>The same with ten times the bytes.</summary>
[Template]
[Spec("Exclusive", "forall i, j: AG !(i.inside && j.inside)")]
public sealed partial class WideClerk
{
    bool inside;

    [Async]
    bool Enter(WideLedger ledger) => !ledger.Taken && (inside = ledger.Taken = true);

    [Async(When = nameof(inside))]
    void Leave(WideLedger ledger) => inside = ledger.Taken = false;

    [Async(When = nameof(inside))]
    void Store(WideLedger ledger, [Between(0, 39)] int place, byte value) => ledger.Bytes[place] = value;
}

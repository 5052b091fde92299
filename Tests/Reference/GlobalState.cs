namespace PiisDsl.Tests.Reference;

/// <summary>The local states of up to 16 members of a system, each below 16.</summary>
internal readonly record struct GlobalState(ulong Digits)
{
    public const int Capacity = 16;

    public int this[int member] => (int)(Digits >> (4 * member)) & 15;

    public GlobalState With(int member, int local) => new((Digits & ~(15UL << (4 * member))) | ((ulong)local << (4 * member)));
}

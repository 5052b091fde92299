using System.Diagnostics;

namespace PiisDsl.Tests.Symbolic;

[Environment]
internal sealed partial class Latch
{
    public bool Taken { get; set; }

    public byte Owner { get; set; }
}

/// <summary>A lock whose release would come to no good end if the latch were free, which it never is then.</summary>
internal abstract class Holder
{
    public bool Inside { get; private set; }

    protected abstract void Misuse();

    [Async]
    protected bool Enter(Latch latch) => !latch.Taken && (Inside = latch.Taken = true);

    [Async(When = nameof(Inside))]
    protected virtual void Leave(Latch latch)
    {
        if (!latch.Taken)
            Misuse();
        Inside = latch.Taken = false;
    }

    // Too many states for tables.
    [Async(When = nameof(Inside))]
    protected void Sign(Latch latch, byte name) => latch.Owner = Inside ? name : latch.Owner;
}

#pragma warning disable PIIS039
[Template]
internal sealed partial class LoopingHolder : Holder
{
    protected override void Misuse()
    {
        for (long round = 0; Inside; round++)
        {
        }
    }
}

[Template]
internal sealed partial class RecursiveHolder : Holder
{
    protected override void Misuse() => Descend(0);

    static long Descend(long depth) => Descend(depth + 1) + 1;
}
#pragma warning restore PIIS039

/// <summary>The same with code that cannot be lowered, and so is run.</summary>
[Template]
internal sealed partial class OpaqueHolder : Holder
{
    protected override void Misuse() => Descend(0.5);

    static double Descend(double depth) => Descend(depth + 1) + 1;
}

[Template]
internal sealed partial class AssertingHolder : Holder
{
    protected override void Misuse()
    {
    }

    protected override void Leave(Latch latch) => Trace.Assert(latch.Owner != 200, "The name is taken.");
}

[Template]
internal sealed partial class OpaqueAsserter
{
    [Between(0, 3)] int count;

    [Async]
    void Count() => Trace.Assert(Math.Sqrt(++count) < 1.5);
}

/// <summary>Each action has a million choices, and only running it tells what they do.</summary>
[Template]
internal sealed partial class Gambler
{
    public bool Wins { get; private set; }

    [Async]
    void BetHigh([Between(1, 1 << 20)] int stake) => Wins = Math.Sqrt(stake) > 1000;

    [Async]
    void BetLow([Between(1, 1 << 20)] int stake) => Wins = Math.Sqrt(stake) < 10;
}

/// <summary>A product of two wide fields has no small diagram, but only a few of their values occur.</summary>
[Template]
internal sealed partial class Squarer
{
    [Between(0, int.MaxValue)] int left = 2;
    [Between(0, int.MaxValue)] int right = 3;

    public bool IsSmall => left < 101;

    [Async]
    void Multiply([Between(1, 5000)] int seed) => (left, right) = (unchecked(left * right & int.MaxValue) % 101, seed % 3);
}

/// <summary>Its state takes 640 bits.</summary>
[Template]
internal sealed partial class Recorder
{
    readonly byte[] tape = new byte[80];

    public bool IsFull => tape[^1] == 1;

    [Async]
    void Record()
    {
        for (int place = tape.Length - 1; place > 0; place--)
            tape[place] = tape[place - 1] == 0 ? (byte)0 : (byte)1;
        tape[0] = 1;
    }
}

/// <summary>A permit is taken and returned outside the model, and one pass over the tables would leave as many as it found.</summary>
[Template]
internal sealed partial class Borrower
{
    static readonly SemaphoreSlim Permits = new(3);

    public bool Inside { get; private set; }

    bool IsOutside => !Inside;

#pragma warning disable PIIS035, PIIS045
    [Async(When = nameof(IsOutside))]
    void Enter() => Inside = Permits.Wait(0);

    [Async(When = nameof(Inside))]
    void Leave() => Inside = Permits.Release() < 0;
#pragma warning restore PIIS035, PIIS045
}

/// <summary>Every bit of its cells depends on the chosen place. Cell 5 is never written, and an odd cell only takes odd values.</summary>
[Template]
internal sealed partial class Shelf
{
    [Between(0, 3)] readonly int[] cells = new int[12];

    [Async]
    bool Put([Between(0, 11)] int place, [Between(0, 3)] int value)
    {
        if (place == 5)
            return false;
        cells[place] = value | (place & 1);
        return true;
    }
}

namespace PiisDsl.Tests.Faults.CasLoopRange;

[Environment]
public partial class Counter
{
    [Between(0, 3)] public int Value = 1;
}

/// <summary>The usual compare-and-swap loop. Its local is a copy of a field with a range, which the third addition leaves.</summary>
[Template]
public partial class Adder
{
    [Async]
    async Task Add(Counter c)
    {
        while (true)
        {
            int seen = c.Value;
            if (seen == 0)
                return;
            await Step.Next();
            if (Interlocked.CompareExchange(ref c.Value, seen + 1, seen) == seen)
                return;
        }
    }
}

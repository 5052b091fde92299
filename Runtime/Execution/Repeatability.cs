namespace PiisDsl.Execution;

/// <summary>
/// Repeats calls of the user's code, to find state that lies outside the model. Each call is made again at once, where an acquire has
/// no release to cancel it, and again later in another order, where it follows other calls.
/// </summary>
internal sealed class Repeatability
{
    const int RepeatsOfFirstCall = 64;
    const int CallsToKeep = 4096;
    const int CallsForConfidence = 256;
    const int MostPasses = 32;

    readonly List<Action> kept = [];
    bool hasNewCalls;

    /// <param name="isFirstOfItsKind">The call is repeated often enough to drain a pool of permits.</param>
    /// <param name="repeat">Makes the call again, and throws if the result differs.</param>
    public void Add(bool isFirstOfItsKind, Action repeat)
    {
        for (int count = isFirstOfItsKind ? RepeatsOfFirstCall : 1; count > 0; count--)
            repeat();
        if (kept.Count == CallsToKeep)
            return;
        kept.Add(repeat);
        hasNewCalls = true;
    }

    /// <summary>A few calls could agree by luck, so a short pass is run several times.</summary>
    public void Check()
    {
        int passes = hasNewCalls ? Math.Clamp(CallsForConfidence / kept.Count, 1, MostPasses) : 0;
        hasNewCalls = false;
        for (int pass = 0; pass < passes; pass++)
        {
            for (int index = kept.Count - 1; index >= 0; index--)
                kept[index]();
        }
    }
}

namespace PiisDsl.Systems;

internal static class Repeatability
{
    const int MostPasses = 32;
    const int EnoughCalls = 256;

    /// <summary>Checks that user code repeats itself. A few calls could agree by luck, so a short pass is run several times.</summary>
    public static void Check(long calls, Action pass)
    {
        for (long passes = Math.Clamp(EnoughCalls / Math.Max(calls, 1), 1, MostPasses); passes > 0; passes--)
            pass();
    }
}

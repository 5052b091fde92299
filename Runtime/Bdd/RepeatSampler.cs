using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>
/// Estimates how much work a larger cache would save. It remembers one result in 64, by its hash, for far longer than the cache does,
/// and counts how many of those are computed a second time.
/// </summary>
internal sealed class RepeatSampler
{
    const int SampleBits = 6;
    const int Remembered = 1 << 14;
    const int SamplesPerEstimate = 128;
    const int SamplesPerTolerableRepeat = 4;

    // Most managers are done before the first estimate, and never need it.
    uint[]? hashes;
    int samples;
    int repeats;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Observe(ulong hash)
    {
        if ((hash & (((1 << SampleBits) - 1) << 24)) == 0)
            Sample(hash);
    }

    public bool SawManyRepeats()
    {
        if (samples < SamplesPerEstimate)
            return false;
        hashes ??= new uint[Remembered];
        bool areMany = repeats * SamplesPerTolerableRepeat > samples;
        samples = repeats = 0;
        return areMany;
    }

    /// <summary>After a collection or a resize, doing earlier work again says nothing about the cache's present size.</summary>
    public void Forget() => hashes.AsSpan().Clear();

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    void Sample(ulong hash)
    {
        samples++;
        if (hashes is null)
            return;
        ref uint known = ref hashes[(hash >> 8) % Remembered];
        repeats += known == (uint)(hash >> 32) ? 1 : 0;
        known = (uint)(hash >> 32);
    }
}

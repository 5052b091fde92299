using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

internal static class Hashing
{
    /// <summary>Spreads 96 bits over 64. Tables take their position from the high bits of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong pair, uint third)
    {
        ulong mixed = (pair + (third * 0xD6E8FEB86659FD93)) * 0x9E3779B97F4A7C15;
        return (mixed ^ (mixed >> 32)) * 0xC2B2AE3D27D4EB4F;
    }
}

using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>An edge is 32 bits: a node's index, then one bit that complements the node's function. Node 0 is the constant true.</summary>
internal static class Edge
{
    public const uint True = 0;
    public const uint False = 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Not(uint edge) => edge ^ 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsConstant(uint edge) => edge <= False;
}

/// <summary>A decision on one level's variable. The high edge is never complemented, which keeps diagrams canonical.</summary>
internal struct Node
{
    public const int ConstantLevel = int.MaxValue;
    public const int FreeLevel = -1;

    public int Level;

    /// <summary>In a free node, the index of the next free one.</summary>
    public uint Low;

    public uint High;
}

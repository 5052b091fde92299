using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace PiisDsl.Bdd;

/// <summary>The diagrams need more nodes than the manager may hold. The manager stays usable.</summary>
internal sealed class NodeBudgetException() : Exception("The diagrams need more nodes than their budget allows.");

/// <summary>
/// All nodes in one flat array, and the unique table that finds a node by its content. A slot of that table holds a node's index in
/// its low bits and part of the hash in the rest, so most probes are settled without touching a node.
/// </summary>
internal unsafe struct NodeStore
{
    public const int MaxNodes = 1 << 30;

    const uint InitialCapacity = 1 << 12;

    readonly uint budget;
    Node* nodes;
    uint* slots;
    uint capacity;
    int hashShift;
    uint firstFree;

    public NodeStore(int budget)
    {
        this.budget = (uint)Math.Clamp(budget, 2, MaxNodes);
        Resize(Math.Min(InitialCapacity, BitOperations.RoundUpToPowerOf2(this.budget)));
        nodes[0] = new Node { Level = Node.ConstantLevel };
        Count = Extent = 1;
    }

    /// <summary>The nodes in use, garbage included.</summary>
    public uint Count { get; private set; }

    /// <summary>One more than the highest index ever used.</summary>
    public uint Extent { get; private set; }

    public readonly uint Budget => budget;

    public readonly Node* this[uint edge]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => nodes + (edge >> 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Make(int level, uint low, uint high)
    {
        if (low == high)
            return low;
        uint complement = high & 1;
        low ^= complement;
        high ^= complement;

        ulong hash = Hash(level, low, high);
        uint indexMask = capacity - 1, slotMask = (2 * capacity) - 1;
        uint tag = Tag(hash, indexMask), position = (uint)(hash >> hashShift);
        for (uint slot; (slot = slots[position]) != 0; position = (position + 1) & slotMask)
        {
            uint candidate = slot ^ tag;
            if (candidate <= indexMask && nodes[candidate].Low == low && nodes[candidate].High == high && nodes[candidate].Level == level)
                return (candidate << 1) | complement;
        }

        uint index = firstFree;
        if (index != 0)
            firstFree = nodes[index].Low;
        else if (Extent < capacity && Extent < budget)
            index = Extent++;
        else
            return GrowAndMake(level, low, high) | complement;

        nodes[index] = new Node { Level = level, Low = low, High = high };
        slots[position] = tag | index;
        Count++;
        return (index << 1) | complement;
    }

    /// <summary>Frees every node that is not marked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(NodeMarks marks)
    {
        (firstFree, Count) = (0, Extent);
        for (uint index = Extent - 1; index > 0; index--)
        {
            if (!marks.Has(index << 1))
            {
                nodes[index] = new Node { Level = Node.FreeLevel, Low = firstFree };
                firstFree = index;
                Count--;
            }
        }

        NativeMemory.Clear(slots, (nuint)capacity * 2 * sizeof(uint));
        FillSlots();
    }

    public void Free()
    {
        NativeMemory.Free(nodes);
        NativeMemory.Free(slots);
        nodes = null;
        slots = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong Hash(int level, uint low, uint high)
    {
        ulong mixed = ((((ulong)low << 32) | high) + ((ulong)level * 0xD6E8FEB86659FD93)) * 0x9E3779B97F4A7C15;
        return (mixed ^ (mixed >> 32)) * 0xC2B2AE3D27D4EB4F;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static uint Tag(ulong hash, uint indexMask) => (uint)hash & ~indexMask;

    [MethodImpl(MethodImplOptions.NoInlining)]
    uint GrowAndMake(int level, uint low, uint high)
    {
        if (Extent >= budget)
            throw new NodeBudgetException();

        // Small stores grow faster: their memory is cheap, and each growth rehashes every node.
        Resize(Math.Min(capacity * (capacity < 1 << 18 ? 4u : 2u), BitOperations.RoundUpToPowerOf2(budget)));
        FillSlots();
        return Make(level, low, high);
    }

    void Resize(uint newCapacity)
    {
        nodes = (Node*)NativeMemory.Realloc(nodes, (nuint)newCapacity * (nuint)sizeof(Node));
        uint* newSlots = (uint*)NativeMemory.AllocZeroed((nuint)newCapacity * 2, sizeof(uint));
        NativeMemory.Free(slots);
        slots = newSlots;
        capacity = newCapacity;
        hashShift = 63 - BitOperations.Log2(capacity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    readonly void FillSlots()
    {
        uint slotMask = (2 * capacity) - 1;
        for (uint index = 1; index < Extent; index++)
        {
            var node = nodes[index];
            if (node.Level == Node.FreeLevel)
                continue;
            ulong hash = Hash(node.Level, node.Low, node.High);
            uint position = (uint)(hash >> hashShift);
            while (slots[position] != 0)
                position = (position + 1) & slotMask;
            slots[position] = Tag(hash, capacity - 1) | index;
        }
    }
}

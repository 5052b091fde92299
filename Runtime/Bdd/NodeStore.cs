using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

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
    const int UnlistedCapacity = 16;

    readonly uint budget;
    Node* nodes;
    uint* slots;
    long nodeBytes;
    uint capacity;
    int hashShift;
    uint firstFree;

    // The latest nodes, which are not in the unique table yet. Entering them together lets their cache misses overlap.
    fixed uint unlisted[UnlistedCapacity];
    int unlistedCount;
    uint newest = uint.MaxValue;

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

        // Nothing points to the newest node yet, so a parent of it is new too. That is most nodes, as results are built bottom up.
        ulong hash = Hash(level, low, high);
        Prefetch(slots + (hash >> hashShift));
        bool isNew = low >> 1 == newest || high >> 1 == newest;
        if (!isNew || unlistedCount == UnlistedCapacity)
            ListAll();
        if (!isNew && Find(hash, level, low, high) is not 0 and uint found)
            return (found << 1) | complement;

        uint index = firstFree;
        if (index != 0)
            firstFree = nodes[index].Low;
        else if (Extent < capacity && Extent < budget)
            index = Extent++;
        else
            return GrowAndMake(level, low, high) | complement;

        nodes[index] = new Node { Level = level, Low = low, High = high };
        unlisted[unlistedCount++] = newest = index;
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

        NativeMemory.Clear(slots, (nuint)BytesOfSlots(capacity));
        FillSlots();
    }

    public void Free()
    {
        BlockPool.Free(nodes, nodeBytes);
        BlockPool.Free(slots, BytesOfSlots(capacity));
        nodes = null;
        slots = null;
    }

    static long BytesOfSlots(uint capacity) => 2L * capacity * sizeof(uint);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static ulong Hash(int level, uint low, uint high) => Hashing.Mix(((ulong)low << 32) | high, (uint)level);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    readonly uint Tag(ulong hash) => (uint)hash & ~(capacity - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    readonly uint Next(uint position) => (position + 1) & ((2 * capacity) - 1);

    /// <summary>The index of the listed node with this content, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    readonly uint Find(ulong hash, int level, uint low, uint high)
    {
        for (uint position = (uint)(hash >> hashShift); slots[position] != 0; position = Next(position))
        {
            uint index = slots[position] ^ Tag(hash);
            if (index < capacity && nodes[index].Low == low && nodes[index].High == high && nodes[index].Level == level)
                return index;
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void ListAll()
    {
        for (int entry = 0; entry < unlistedCount; entry++)
        {
            uint index = unlisted[entry];
            ulong hash = Hash(nodes[index].Level, nodes[index].Low, nodes[index].High);
            uint position = (uint)(hash >> hashShift);
            while (slots[position] != 0)
                position = Next(position);
            slots[position] = Tag(hash) | index;
        }

        unlistedCount = 0;
    }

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
        nodes = (Node*)BlockPool.Grow(nodes, nodeBytes, (long)newCapacity * sizeof(Node));
        nodeBytes = (long)newCapacity * sizeof(Node);
        uint* newSlots = (uint*)BlockPool.AllocateZeroed(BytesOfSlots(newCapacity));
        BlockPool.Free(slots, BytesOfSlots(capacity));
        slots = newSlots;
        capacity = newCapacity;
        hashShift = 63 - BitOperations.Log2(capacity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    void FillSlots()
    {
        (unlistedCount, newest) = (0, uint.MaxValue);
        for (uint index = 1; index < Extent; index++)
        {
            var node = nodes[index];
            if (node.Level == Node.FreeLevel)
                continue;
            if (unlistedCount == UnlistedCapacity)
                ListAll();
            Prefetch(slots + (Hash(node.Level, node.Low, node.High) >> hashShift));
            unlisted[unlistedCount++] = index;
        }
    }
}

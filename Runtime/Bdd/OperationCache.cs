using System.Numerics;
using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

internal enum Operation : uint
{
    And,
    Shift,
    Image,
    PreImage,
    SaturateBlock,
    SaturateBelow,
    Compose,
}

/// <summary>
/// Remembers recent results by two edges and a third word. That word is either an edge too or, with its top bit set, names an
/// operation. A new result overwrites whatever shares its place.
/// </summary>
internal unsafe struct OperationCache
{
    public const uint OperationBit = 1u << 31;
    public const uint OperandLimit = OperationBit >> KindBits;

    const int KindBits = 3;

    Entry* entries;
    int hashShift;
    readonly RepeatSampler sampler = new();

    public OperationCache(uint size) => Resize(size);

    public uint Size { get; private set; }

    /// <summary>The third word for an operation on some window, shift or the like.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Key(Operation operation, uint operand) => OperationBit | (operand << KindBits) | (uint)operation;

    /// <summary>The third word is never 0, so an empty entry matches nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryGet(uint first, uint second, uint third, out uint result)
    {
        ulong operands = ((ulong)first << 32) | second;
        var entry = Place(Hashing.Mix(operands, third));
        result = entry->Result;
        return entry->Operands == operands && entry->Third == third;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint Put(uint first, uint second, uint third, uint result)
    {
        ulong operands = ((ulong)first << 32) | second, hash = Hashing.Mix(operands, third);
        *Place(hash) = new Entry { Operands = operands, Third = third, Result = result };
        sampler.Observe(hash);
        return result;
    }

    /// <summary>Says, now and then, that much of the latest work was done before and had been overwritten.</summary>
    public readonly bool IsTooSmall() => sampler.SawManyRepeats();

    /// <summary>Keeps the entries: an operation under way would otherwise do its work again, at worst exponentially often.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Resize(uint size)
    {
        sampler.Forget();
        var old = entries;
        uint oldSize = Size;
        entries = (Entry*)BlockPool.AllocateZeroed((long)size * sizeof(Entry));
        (Size, hashShift) = (size, 64 - BitOperations.Log2(size));
        for (var entry = old; entry < old + oldSize; entry++)
            *Place(Hashing.Mix(entry->Operands, entry->Third)) = *entry;
        BlockPool.Free(old, (long)oldSize * sizeof(Entry));
    }

    /// <summary>Forgets the entries that mention a node about to be freed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Sweep(NodeMarks marks)
    {
        sampler.Forget();
        for (var entry = entries; entry < entries + Size; entry++)
        {
            bool isAlive = marks.Has((uint)entry->Operands) & marks.Has((uint)(entry->Operands >> 32)) & marks.Has(entry->Result)
                & marks.Has(entry->Third < OperationBit ? entry->Third : Edge.True);
            if (!isAlive)
                *entry = default;
        }
    }

    public void Free()
    {
        BlockPool.Free(entries, (long)Size * sizeof(Entry));
        entries = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    readonly Entry* Place(ulong hash) => entries + (hash >> hashShift);

    struct Entry
    {
        public ulong Operands;
        public uint Third;
        public uint Result;
    }
}

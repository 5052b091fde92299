using System.Runtime.InteropServices;

namespace PiisDsl.Bdd;

/// <summary>
/// Native memory for the tables of managers. A proof uses many small managers one after another, and fresh pages for each would cost a
/// third of its time, so a few megabytes of small blocks are kept for the next one.
/// </summary>
internal static unsafe class BlockPool
{
    const long LargestKept = 4 << 20;
    const long MostKept = 16 << 20;

    static readonly Block[] Kept = new Block[64];
    static int keptCount;
    static long keptBytes;

    public static void* AllocateZeroed(long bytes)
    {
        void* block = Take(bytes);
        if (block is null)
            return NativeMemory.AllocZeroed((nuint)bytes);
        NativeMemory.Clear(block, (nuint)bytes);
        return block;
    }

    /// <summary>A larger block that starts with the content of another, which it replaces.</summary>
    public static void* Grow(void* block, long bytes, long newBytes)
    {
        // The system can move a large block without copying it.
        if (bytes > LargestKept)
            return NativeMemory.Realloc(block, (nuint)newBytes);
        void* larger = Take(newBytes);
        if (larger is null)
            larger = NativeMemory.Alloc((nuint)newBytes);
        NativeMemory.Copy(block, larger, (nuint)bytes);
        Free(block, bytes);
        return larger;
    }

    public static void Free(void* block, long bytes)
    {
        lock (Kept)
        {
            if (block is not null && bytes <= LargestKept && keptBytes + bytes <= MostKept && keptCount < Kept.Length)
            {
                Kept[keptCount++] = new Block((nint)block, bytes);
                keptBytes += bytes;
                return;
            }
        }

        NativeMemory.Free(block);
    }

    /// <summary>Null if no block of this size is kept.</summary>
    static void* Take(long bytes)
    {
        lock (Kept)
        {
            // Large work has more use for the memory than the small work that may follow it.
            while (bytes > LargestKept && keptCount > 0)
                NativeMemory.Free(Remove(keptCount - 1));
            for (int index = keptCount - 1; index >= 0; index--)
            {
                if (Kept[index].Bytes == bytes)
                    return Remove(index);
            }

            return null;
        }
    }

    static void* Remove(int index)
    {
        var block = Kept[index];
        Kept[index] = Kept[--keptCount];
        keptBytes -= block.Bytes;
        return (void*)block.Address;
    }

    readonly record struct Block(nint Address, long Bytes);
}

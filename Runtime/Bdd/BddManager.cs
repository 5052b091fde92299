using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>
/// Owns a family of diagrams over variables that are named by their level, 0 at the top. One thread uses it at a time, and
/// operations recurse once for each level. This file manages memory; the operations have files of their own.
/// </summary>
internal sealed unsafe partial class BddManager : IDisposable
{
    /// <summary>A node, two slots of the unique table, and its share of the cache, with room for the tables to be half empty.</summary>
    public const int BytesPerNode = 48;
    public const int StepsPerCheckpoint = 1 << 12;

    const uint InitialCacheSize = 1 << 12;
    const uint LeastCollectionThreshold = 1 << 18;
    const int OperationKindBits = 3;
    const uint OperandLimit = OperationCache.OperationBit >> OperationKindBits;

    readonly Action? checkpoint;
    NodeStore store;
    OperationCache cache;
    uint[] roots = new uint[256];
    int rootCount;
    uint[] pins = new uint[64];
    int pinCount;
    uint collectionThreshold;
    int stepsToCheckpoint = StepsPerCheckpoint;
    uint nextOperand;

    /// <param name="nodeBudget">Operations throw <see cref="NodeBudgetException"/> rather than exceed it.</param>
    /// <param name="checkpoint">Called every few thousand steps. It may throw to cancel the operation under way.</param>
    public BddManager(int nodeBudget = NodeStore.MaxNodes, Action? checkpoint = null)
    {
        this.checkpoint = checkpoint;
        store = new NodeStore(nodeBudget);
        cache = new OperationCache(InitialCacheSize);
        SetCollectionThreshold();
    }

    ~BddManager() => FreeMemory();

    enum Operation : uint
    {
        And,
        Shift,
        Image,
        PreImage,
        SaturateBlock,
        SaturateBelow,
        Compose,
    }

    public Diagram True => new(this, Edge.True);

    public Diagram False => new(this, Edge.False);

    public long NodeCount => store.Count;

    public int Collections { get; private set; }

    /// <summary>Collects at every opportunity, so that a diagram which nothing protects is lost at once.</summary>
    public bool CollectsEagerly { get; set; }

    public DiagramScope OpenScope() => new(this, rootCount);

    /// <summary>Keeps a diagram for the life of the manager, whatever scopes close.</summary>
    public Diagram Pin(Diagram diagram)
    {
        Push(ref pins, ref pinCount, diagram.Root);
        return diagram;
    }

    /// <summary>A place that keeps one diagram at a time, whatever scopes close.</summary>
    public DiagramHolder Hold(Diagram diagram)
    {
        Pin(diagram);
        return new DiagramHolder(this, pinCount - 1);
    }

    public ref uint PinAt(int index) => ref pins[index];

    public void Release(int start, ReadOnlySpan<Diagram> survivors)
    {
        rootCount = start;
        foreach (var survivor in survivors)
            Protect(survivor.Root);
    }

    public void Collect()
    {
        var marks = new NodeMarks(store.Extent);
        for (int index = 0; index < rootCount; index++)
            marks.MarkFrom(roots[index], in store);
        for (int index = 0; index < pinCount; index++)
            marks.MarkFrom(pins[index], in store);
        cache.Sweep(marks);
        store.Sweep(marks);
        Collections++;
        SetCollectionThreshold();
    }

    public void Dispose()
    {
        FreeMemory();
        GC.SuppressFinalize(this);
    }

    static void Push(ref uint[] stack, ref int count, uint edge)
    {
        if (count == stack.Length)
            Array.Resize(ref stack, 2 * count);
        stack[count++] = edge;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static uint Key(Operation operation, uint operand = 0) =>
        OperationCache.OperationBit | (operand << OperationKindBits) | (uint)operation;

    /// <summary>A number that tells one window, shift or set of local moves from another in the cache.</summary>
    uint NewOperand() => ++nextOperand < OperandLimit ? nextOperand : throw new NodeBudgetException();

    void FreeMemory()
    {
        store.Free();
        cache.Free();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    uint Protect(uint edge)
    {
        Push(ref roots, ref rootCount, edge);
        return edge;
    }

    /// <summary>Ends a public operation. Between operations everything of value is protected, so garbage can go.</summary>
    Diagram Finish(uint result)
    {
        if (!Edge.IsConstant(result))
            Protect(result);
        CollectIfDue();

        // A long loop of trivial operations must reach checkpoints too.
        CountStep();
        return new Diagram(this, result);
    }

    void CollectIfDue()
    {
        if (store.Count >= collectionThreshold || CollectsEagerly)
            Collect();
    }

    // Collecting again only once the nodes have doubled keeps its cost proportional to the work done.
    void SetCollectionThreshold()
    {
        uint doubled = Math.Max(LeastCollectionThreshold, 2 * store.Count);
        uint nearlyFull = store.Extent - (store.Extent / 8);
        uint halfwayToBudget = store.Count + Math.Max((store.Budget - store.Count) / 2, store.Budget / 16);
        collectionThreshold = Math.Min(Math.Max(doubled, nearlyFull), halfwayToBudget);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void CountStep()
    {
        if (--stepsToCheckpoint == 0)
            Checkpoint();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Checkpoint()
    {
        stepsToCheckpoint = StepsPerCheckpoint;

        // A cache that fits the processor's own is several times as fast, so it grows only when its size costs work.
        if (cache.IsTooSmall() && cache.Size < 4L * store.Extent && cache.Size <= store.Budget / 4)
            cache.Resize(2 * cache.Size);
        checkpoint?.Invoke();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    int LevelOf(uint edge) => store[edge]->Level;

    /// <summary>The function with the variable at <paramref name="level"/> set to false, and to true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    void Split(uint edge, int level, out uint low, out uint high)
    {
        var node = store[edge];
        if (node->Level == level)
        {
            low = node->Low ^ (edge & 1);
            high = node->High ^ (edge & 1);
        }
        else
        {
            low = high = edge;
        }
    }
}

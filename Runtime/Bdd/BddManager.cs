using System.Runtime.CompilerServices;

namespace PiisDsl.Bdd;

/// <summary>
/// Owns a family of diagrams over variables that are named by their level, 0 at the top. One thread uses it at a time, and
/// operations recurse once for each level. It manages memory and counts steps; the operations extend it.
/// </summary>
internal sealed unsafe class BddManager : IDisposable
{
    /// <summary>A node, two slots of the unique table, and its share of the cache, with room for the tables to be half empty.</summary>
    public const int BytesPerNode = 48;
    public const int StepsPerCheckpoint = 1 << 12;

    const uint InitialCacheSize = 1 << 12;
    const uint LeastCollectionThreshold = 1 << 18;

    // Fields, so that the recursions of the operations reach them without a call.
    public NodeStore Store;
    public OperationCache Cache;

    /// <summary>The height of the stack of protected edges. Lowering it lets go of the latest.</summary>
    public int RootCount;

    readonly Action? checkpoint;
    uint[] roots = new uint[256];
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
        Store = new NodeStore(nodeBudget);
        Cache = new OperationCache(InitialCacheSize);
        SetCollectionThreshold();
    }

    ~BddManager() => FreeMemory();

    public Diagram True => new(this, Edge.True);

    public Diagram False => new(this, Edge.False);

    public long NodeCount => Store.Count;

    public int Collections { get; private set; }

    /// <summary>Collects at every opportunity, so that a diagram which nothing protects is lost at once.</summary>
    public bool CollectsEagerly { get; set; }

    public DiagramScope OpenScope() => new(this, RootCount);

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
        RootCount = start;
        foreach (var survivor in survivors)
            Protect(survivor.Root);
    }

    public void Collect()
    {
        var marks = new NodeMarks(Store.Extent);
        for (int index = 0; index < RootCount; index++)
            marks.MarkFrom(roots[index], in Store);
        for (int index = 0; index < pinCount; index++)
            marks.MarkFrom(pins[index], in Store);
        Cache.Sweep(marks);
        Store.Sweep(marks);
        Collections++;
        SetCollectionThreshold();
    }

    public void Dispose()
    {
        FreeMemory();
        GC.SuppressFinalize(this);
    }

    /// <summary>A number that tells one window, shift or set of local moves from another in the cache.</summary>
    public uint NewOperand() => ++nextOperand < OperationCache.OperandLimit ? nextOperand : throw new NodeBudgetException();

    [MethodImpl(MethodImplOptions.NoInlining)]
    public uint Protect(uint edge)
    {
        Push(ref roots, ref RootCount, edge);
        return edge;
    }

    /// <summary>Ends an operation on diagrams. Between operations everything of value is protected, so garbage can go.</summary>
    public Diagram Finish(uint result)
    {
        if (!Edge.IsConstant(result))
            Protect(result);
        CollectIfDue();

        // A long loop of trivial operations must reach checkpoints too.
        CountStep();
        return new Diagram(this, result);
    }

    public void CollectIfDue()
    {
        if (Store.Count >= collectionThreshold || CollectsEagerly)
            Collect();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CountStep()
    {
        if (--stepsToCheckpoint == 0)
            Checkpoint();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LevelOf(uint edge) => Store[edge]->Level;

    /// <summary>The function with the variable at <paramref name="level"/> set to false, and to true.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Split(uint edge, int level, out uint low, out uint high)
    {
        var node = Store[edge];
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

    static void Push(ref uint[] stack, ref int count, uint edge)
    {
        if (count == stack.Length)
            Array.Resize(ref stack, 2 * count);
        stack[count++] = edge;
    }

    void FreeMemory()
    {
        Store.Free();
        Cache.Free();
    }

    // Collecting again only once the nodes have doubled keeps its cost proportional to the work done.
    void SetCollectionThreshold()
    {
        uint doubled = Math.Max(LeastCollectionThreshold, 2 * Store.Count);
        uint nearlyFull = Store.Extent - (Store.Extent / 8);
        uint halfwayToBudget = Store.Count + Math.Max((Store.Budget - Store.Count) / 2, Store.Budget / 16);
        collectionThreshold = Math.Min(Math.Max(doubled, nearlyFull), halfwayToBudget);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Checkpoint()
    {
        stepsToCheckpoint = StepsPerCheckpoint;

        // A cache that fits the processor's own is several times as fast, so it grows only when its size costs work.
        if (Cache.IsTooSmall() && Cache.Size < 4L * Store.Extent && Cache.Size <= Store.Budget / 4)
            Cache.Resize(2 * Cache.Size);
        checkpoint?.Invoke();
    }
}

using System.Numerics;
using PiisDsl.Bdd;

namespace PiisDsl.Tests.Bdd;

public sealed class KernelResourceTests
{
    [Fact]
    public void The_store_grows_and_counts_stay_exact()
    {
        using var bdd = new BddManager();
        var equal = EqualWords(bdd, 16);
        Assert.True(bdd.NodeCount > 1 << 16);
        Assert.Equal(BigInteger.Pow(2, 200 - 16), bdd.Count(equal, [.. Enumerable.Range(0, 200)]));
    }

    [Fact]
    public void A_collection_frees_what_no_scope_keeps()
    {
        using var bdd = new BddManager();
        var scope = bdd.OpenScope();
        var pinned = bdd.Pin(bdd.Variable(3) & bdd.Variable(5));
        EqualWords(bdd, 8);
        scope.KeepOnly();
        bdd.Collect();
        Assert.Equal(3, bdd.NodeCount);
        Assert.Equal(pinned, bdd.Cube([3, 5]));
    }

    [Fact]
    public void Exceeding_the_node_budget_leaves_the_manager_usable()
    {
        using var bdd = new BddManager(nodeBudget: 5000);
        var scope = bdd.OpenScope();
        Assert.Throws<NodeBudgetException>(() => EqualWords(bdd, 16));
        Assert.InRange(bdd.NodeCount, 1, 5000);
        scope.KeepOnly();
        bdd.Collect();
        Assert.Equal(64, bdd.Count(EqualWords(bdd, 6), [.. Enumerable.Range(0, 12)]));
    }

    [Fact]
    public void A_checkpoint_cancels_an_operation_and_leaves_the_manager_usable()
    {
        bool cancels = true;
        using var bdd = new BddManager(checkpoint: () => new CancellationToken(cancels).ThrowIfCancellationRequested());
        Assert.Throws<OperationCanceledException>(() => EqualWords(bdd, 14));
        cancels = false;
        Assert.Equal(1 << 14, bdd.Count(EqualWords(bdd, 14), [.. Enumerable.Range(0, 28)]));
    }

    [Fact]
    public void A_loop_of_trivial_operations_can_be_cancelled()
    {
        using var bdd = new BddManager(checkpoint: () => throw new OperationCanceledException());
        Assert.Throws<OperationCanceledException>(() => Enumerable.Repeat(bdd.True, 10_000).Aggregate((all, next) => all & next));
    }

    [Fact]
    public void Operations_allocate_nothing_on_the_managed_heap()
    {
        using var bdd = new BddManager();
        var (words, cube, window) = (EqualWords(bdd, 10), bdd.Cube([0, 2, 4]), bdd.DefineWindow(0, 20));
        var scope = bdd.OpenScope();
        Operate(0);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int level = 2; level < 20; level += 2)
            Operate(level);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        void Operate(int level)
        {
            var variable = bdd.Variable(level);
            var image = bdd.Image(variable, words, window, Direction.Forward);
            bdd.Rename(bdd.AndExists(words, variable, cube) | image, new Renaming(0, 20, 2));
            scope.KeepOnly();
        }
    }

    /// <summary>Two words, one above the other, are equal: a diagram of exponential size.</summary>
    static Diagram EqualWords(BddManager bdd, int bits) => Enumerable.Range(0, bits)
        .Select(bit => (bdd.Variable(bit) & bdd.Variable(bits + bit)) | (!bdd.Variable(bit) & !bdd.Variable(bits + bit)))
        .Aggregate((all, same) => all & same);
}

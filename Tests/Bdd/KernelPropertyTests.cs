using PiisDsl.Bdd;
using static PiisDsl.Tests.Bdd.TruthTable;

namespace PiisDsl.Tests.Bdd;

/// <summary>Each operation against truth tables: once as it runs normally, and once with a collection at every opportunity.</summary>
public sealed class KernelPropertyTests
{
    const int Trials = 150;
    const int StateLevels = 0b01010101;

    public static TheoryData<bool> Collecting => [false, true];

    [Theory, MemberData(nameof(Collecting))]
    public void Connectives_match(bool eagerly) => Check(eagerly, (bdd, random) =>
    {
        var (f, g) = (Random(random), Random(random));
        new TruthTable(row => f[row] && g[row]).AssertIs(f.ToDiagram(bdd) & g.ToDiagram(bdd));
        new TruthTable(row => !f[row] || g[row]).AssertIs(!f.ToDiagram(bdd) | g.ToDiagram(bdd));
        new TruthTable(row => f[row] && !g[row]).AssertIs(f.ToDiagram(bdd) - g.ToDiagram(bdd));
    });

    [Theory, MemberData(nameof(Collecting))]
    public void Intersection_tests_match_and_leave_conjunctions_right(bool eagerly) => Check(eagerly, (bdd, random) =>
    {
        var (f, other, common) = (Random(random), Random(random), random.Next(2 * Rows.Length));
        var g = new TruthTable(row => row == common || (other[row] && !f[row]));
        var (left, right) = (f.ToDiagram(bdd), g.ToDiagram(bdd));
        Assert.Equal(Rows.Any(row => f[row] && g[row]), left.Intersects(right));
        new TruthTable(row => f[row] && g[row]).AssertIs(left & right);
    });

    // Both keep their results by three diagrams, and here those are the same three.
    [Theory, MemberData(nameof(Collecting))]
    public void Choices_match_also_beside_quantifications(bool eagerly) => Check(eagerly, (bdd, random) =>
    {
        var (test, f, g, hidden) = (Random(random), Random(random), Random(random), random.Next(Rows.Length));
        var (left, right, cube) = (f.ToDiagram(bdd), g.ToDiagram(bdd), bdd.Cube(Array.FindAll(Levels, level => Bit(hidden, level))));
        new TruthTable(row => test[row] ? f[row] : g[row]).AssertIs(test.ToDiagram(bdd).Choose(left, right));
        new TruthTable(row => Variants(row, hidden).Any(other => f[other] && g[other])).AssertIs(bdd.AndExists(left, right, cube));
        new TruthTable(row => (row & hidden) == hidden ? f[row] : g[row]).AssertIs(cube.Choose(left, right));
        new TruthTable(row => (row & hidden) == hidden ? g[row] : f[row]).AssertIs(cube.Choose(right, left));
    });

    [Theory, MemberData(nameof(Collecting))]
    public void Quantification_matches(bool eagerly) => Check(eagerly, (bdd, random) =>
    {
        var (f, g, hidden) = (Random(random), Random(random), random.Next(Rows.Length));
        var cube = bdd.Cube(Array.FindAll(Levels, level => Bit(hidden, level)));
        new TruthTable(row => Variants(row, hidden).Any(other => f[other])).AssertIs(bdd.Exists(f.ToDiagram(bdd), cube));
        var both = bdd.AndExists(f.ToDiagram(bdd), g.ToDiagram(bdd), cube);
        new TruthTable(row => Variants(row, hidden).Any(other => f[other] && g[other])).AssertIs(both);
    });

    [Theory, MemberData(nameof(Collecting))]
    public void Renaming_matches_whether_or_not_it_keeps_the_order(bool eagerly) => Check(eagerly, (bdd, random) =>
    {
        var (f, first) = (Random(random), random.Next(Variables));
        int end = random.Next(first, Variables + 1), distance = random.Next(-first, Variables - end + 1);
        new TruthTable(row => f[Levels.Sum(level => Bit(row, level >= first && level < end ? level + distance : level) ? 1 << level : 0)])
            .AssertIs(bdd.Rename(f.ToDiagram(bdd), new Renaming(first, end, distance)));
    });

    [Theory, MemberData(nameof(Collecting))]
    public void Counts_and_picks_match(bool eagerly) => Check(eagerly, (bdd, random) =>
    {
        var f = Random(random);
        var diagram = f.ToDiagram(bdd);
        Assert.Equal(Rows.Count(row => f[row]), bdd.Count(diagram, Levels));
        Assert.Equal(Rows.Count(row => !f[row]), bdd.Count(!diagram, Levels));
        if (!diagram.IsEmpty)
            Assert.False(bdd.Cube(Levels, bdd.Pick(diagram, Variables, preferred: random.Next(2) == 0)).Intersects(!diagram));
    });

    [Theory, MemberData(nameof(Collecting))]
    public void Images_match(bool eagerly) => Check(eagerly, (bdd, random) =>
    {
        int first = 2 * random.Next(4), end = 2 * random.Next(first / 2, 5), window = (1 << end) - (1 << first);
        var (set, relation) = (Random(random, StateLevels), Random(random, StateLevels | window));
        foreach (var direction in Enum.GetValues<Direction>())
        {
            new TruthTable(row => Neighbours(row, relation, window, direction).Any(other => set[other]))
                .AssertIs(bdd.Image(set.ToDiagram(bdd), relation.ToDiagram(bdd), bdd.DefineWindow(first, end), direction));
        }
    });

    [Theory, MemberData(nameof(Collecting))]
    public void Saturation_matches_a_search(bool eagerly) => Check(eagerly, (bdd, random) =>
    {
        (int First, int End)[][] layouts = [[(0, 4), (4, 8)], [(2, 4), (4, 4), (4, 8)], [(0, 2), (4, 6)]];
        var blocks = layouts[random.Next(layouts.Length)];
        int[] masks = Array.ConvertAll(blocks, block => (1 << block.End) - (1 << block.First));
        var relations = Array.ConvertAll(masks, mask => Random(random, mask));
        var windows = Array.ConvertAll(blocks, block => bdd.DefineWindow(block.First, block.End));
        var moves = bdd.DefineLocalMoves(windows, Array.ConvertAll(relations, relation => relation.ToDiagram(bdd)));
        var within = random.Next(3) == 0 ? new TruthTable(_ => true) : Random(random, StateLevels);
        var seeds = Array.ConvertAll(Rows, row => within[row] && random.Next(6) == 0);
        var start = new TruthTable(row => seeds[row & StateLevels]);
        foreach (var direction in Enum.GetValues<Direction>())
        {
            var closed = start;
            for (int round = 0; round < 16; round++)
            {
                var known = closed;
                closed = new TruthTable(row => known[row] || (within[row] && masks.Index().Any(block =>
                    Neighbours(row, relations[block.Index], block.Item, direction).Any(other => known[other]))));
            }

            closed.AssertIs(bdd.Saturate(start.ToDiagram(bdd), within.ToDiagram(bdd), moves, direction));
        }
    });

    static IEnumerable<int> Variants(int row, int free)
    {
        yield return row & ~free;
        for (int part = free; part != 0; part = (part - 1) & free)
            yield return (row & ~free) | part;
    }

    /// <summary>The states from which a step in the direction leads to a row's state.</summary>
    static IEnumerable<int> Neighbours(int row, TruthTable relation, int window, Direction direction)
    {
        int state = row & StateLevels;
        return Variants(state, window & StateLevels)
            .Where(other => relation[direction == Direction.Forward ? other | ((state & window) << 1) : state | ((other & window) << 1)]);
    }

    // One manager serves all trials, so freed nodes are reused and stale cache entries would show.
    static void Check(bool eagerly, Action<BddManager, Random> property)
    {
        using var bdd = new BddManager { CollectsEagerly = eagerly };
        var random = new Random(20130506);
        var keepsake = Random(random);
        var kept = keepsake.ToDiagram(bdd);
        var scope = bdd.OpenScope();
        for (int trial = 0; trial < Trials; trial++, scope.KeepOnly())
            property(bdd, random);
        keepsake.AssertIs(kept);
        Assert.Equal(eagerly, bdd.Collections > 0);
    }
}

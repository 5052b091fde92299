using PiisDsl.Bdd;

namespace PiisDsl.Tests.Bdd;

/// <summary>A function of eight variables, by its value in each row. The variable at level v is bit v of the row.</summary>
internal sealed class TruthTable(Func<int, bool> define)
{
    public const int Variables = 8;

    public static readonly int[] Levels = [.. Enumerable.Range(0, Variables)];
    public static readonly int[] Rows = [.. Enumerable.Range(0, 1 << Variables)];

    readonly bool[] values = Array.ConvertAll(Rows, row => define(row));

    public bool this[int row] => values[row];

    /// <summary>A function of some of the allowed variables, sparse or dense, so that diagrams skip levels and hit constants.</summary>
    public static TruthTable Random(Random random, int allowed = (1 << Variables) - 1)
    {
        int support = allowed & (random.Next(1 << Variables) | random.Next(1 << Variables));
        double density = random.NextDouble();
        var all = new TruthTable(_ => random.NextDouble() < density);
        return new TruthTable(row => all[row & support]);
    }

    public static bool Bit(int row, int level) => ((row >> level) & 1) != 0;

    public static bool[] Assignment(int row) => Array.ConvertAll(Levels, level => Bit(row, level));

    public Diagram ToDiagram(BddManager bdd) => bdd.FromRows(
        [.. Rows.Where(row => values[row]).Select(row => (uint)row)], 1, [.. Levels.Select(level => new Column(level, 0, 1u << level))]);

    /// <summary>The diagram has these values, and is the one diagram that has them.</summary>
    public void AssertIs(Diagram diagram)
    {
        Assert.Equal(values, Array.ConvertAll(Rows, row => diagram.Manager.Evaluate(diagram, Assignment(row))));
        Assert.Equal(ToDiagram(diagram.Manager), diagram);
    }
}

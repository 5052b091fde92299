using System.ComponentModel;
using PiisDsl.Language.Tables;

namespace PiisDsl.CompilerServices;

/// <summary>For generated code. The tables of one component, as evaluated while compiling.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TableDefinition
{
    readonly ulong[] states;
    readonly List<Row[]> rows = [];
    long?[]?[] labels = [];

    /// <summary>Starts with the packed states, the initial one first. Rows and labels refer to them by index.</summary>
    public TableDefinition(ReadOnlySpan<ulong> states) => this.states = states.ToArray();

    /// <summary>By proposition; null, or past the end, for one that is read at first use.</summary>
    internal long?[]?[] Labels => labels;

    /// <summary>Adds the next routine's rows, three numbers each: choice, from, to. A negative "to" is a fault.</summary>
    public TableDefinition Moves(ReadOnlySpan<int> cells) => AddRows(cells, width: 3);

    /// <summary>Adds the next routine's rows, five numbers each: choice, from, to, and the environment's from and to.</summary>
    public TableDefinition MovesWithEnvironment(ReadOnlySpan<int> cells) => AddRows(cells, width: 5);

    /// <summary>Gives a proposition's value in each state, and the states in which it is null. Others are read at first use.</summary>
    public TableDefinition Label(int proposition, ReadOnlySpan<long> values, ReadOnlySpan<int> nullStates = default)
    {
        var label = new long?[values.Length];
        for (int state = 0; state < label.Length; state++)
            label[state] = values[state];
        foreach (int state in nullStates)
            label[state] = null;
        Array.Resize(ref labels, Math.Max(labels.Length, proposition + 1));
        labels[proposition] = label;
        return this;
    }

    internal ComponentTable ToTable() => new(states, rows.ToArray());

    TableDefinition AddRows(ReadOnlySpan<int> cells, int width)
    {
        var added = new Row[cells.Length / width];
        for (int row = 0, at = 0; row < added.Length; row++, at += width)
        {
            added[row] = width == 3
                ? new Row(cells[at], cells[at + 1], cells[at + 2], 0, 0)
                : new Row(cells[at], cells[at + 1], cells[at + 2], cells[at + 3], cells[at + 4]);
        }

        rows.Add(added);
        return this;
    }
}

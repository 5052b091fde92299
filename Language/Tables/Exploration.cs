using PiisDsl.Language.Models;

namespace PiisDsl.Language.Tables;

/// <summary>What a <see cref="Tabulator"/> has found of one component so far. Its arrays go by routine.</summary>
internal sealed class Exploration(ComponentShape shape, IMachine machine, Func<int, bool> isUsed)
{
    public Instance Instance { get; } = new(shape, machine);

    public int[] UsedRoutines { get; } = [.. Enumerable.Range(0, shape.Routines.Count).Where(isUsed)];

    public bool[] UsesEnvironment { get; } = [.. shape.Routines.Select(routine => routine.UsesEnvironment)];

    public int[] ChoiceCounts { get; } = [.. shape.Routines.Select(CountChoices)];

    public List<Row>[] Rows { get; } = [.. shape.Routines.Select(_ => new List<Row>())];

    public List<ulong> States { get; } = [];

    public Dictionary<ulong, int> Indexes { get; } = [];

    public int CalledRoutine { get; set; }

    public int CalledChoice { get; set; }

    /// <summary>So many of its states have met the first <see cref="ExploredEnvironments"/> states of the environment.</summary>
    public int ExploredStates { get; set; }

    public int ExploredEnvironments { get; set; }

    /// <summary>Puts <see cref="Rows"/> in order, and copies them.</summary>
    public ComponentTable ToTable() => new([.. States], Array.ConvertAll(Rows, Sorted));

    // Rows come out of order only where later rounds met new states of the environment.
    static Row[] Sorted(List<Row> rows)
    {
        for (int index = 1; index < rows.Count; index++)
        {
            if (Row.CompareCalls(rows[index - 1], rows[index]) > 0)
            {
                rows.Sort(Row.CompareCalls);
                break;
            }
        }

        return [.. rows];
    }

    static int CountChoices(Routine routine)
    {
        int count = Choices.Count(routine.Choices);
        return count <= Choices.Limit
            ? count
            : throw new InvalidModelException($"{routine.Name} has more than {Choices.Limit} combinations of arguments");
    }
}

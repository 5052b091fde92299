using PiisDsl.Language.Models;

namespace PiisDsl.Language.Tables;

/// <summary>What a <see cref="Tabulator"/> has found of one component so far. Its arrays go by routine.</summary>
internal sealed class Exploration
{
    public Exploration(TransitionSystem model, int component, IMachine machine)
    {
        Instance = new Instance(model.Shape.Component(component), machine);
        var routines = Instance.Shape.Routines;
        UsedRoutines = [.. Enumerable.Range(0, routines.Count).Where(routine => model.IsUsed(component, routine))];
        UsesEnvironment = [.. routines.Select(routine => routine.UsesEnvironment)];
        Rows = [.. routines.Select(_ => new List<Row>())];
        ChoiceCounts = [.. routines.Select(CountChoices)];
    }

    public Instance Instance { get; }

    public int[] UsedRoutines { get; }

    public bool[] UsesEnvironment { get; }

    public int[] ChoiceCounts { get; }

    public List<Row>[] Rows { get; }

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

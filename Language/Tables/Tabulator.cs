using System.Globalization;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Tables;

/// <summary>
/// Builds the tables of a model by calling every routine in every state found so far. Each template is explored alone, against every
/// state of the environment, so the tables cover all systems of any size and may hold more.
/// </summary>
internal sealed class Tabulator
{
    const int CallsPerCheckpoint = 16;

    readonly Component[] components;
    readonly Component? environment;
    readonly int maxStates;
    readonly Action<Tabulator> checkpoint;
    Component? caller;

    /// <param name="machines">One machine for each component.</param>
    /// <param name="maxStates">The most states of one component, and the most pairs of a template's and the environment's.</param>
    /// <param name="checkpoint">Called now and then; it may throw to stop the work.</param>
    public Tabulator(LinkedModel model, IReadOnlyList<IMachine> machines, int maxStates, Action<Tabulator> checkpoint)
    {
        this.maxStates = maxStates;
        this.checkpoint = checkpoint;
        components = new Component[model.Shape.ComponentCount];
        for (int index = 0; index < components.Length; index++)
            components[index] = new Component(model, index, machines[index]);
        environment = model.Shape.Environment is null ? null : components[model.Shape.EnvironmentIndex];
    }

    public long CallCount { get; private set; }

    public long StateCount { get; private set; }

    public long RowCount { get; private set; }

    /// <summary>The latest call, to say where user code is stuck. Another thread may ask while the work goes on.</summary>
    public string? LatestCall =>
        caller is { } latest ? Describe(latest, latest.CalledRoutine, latest.CalledChoice, latest.Instance.State) : null;

    public ComponentTable[] Build()
    {
        foreach (var component in components)
            IndexOf(component, component.Instance.Reset());
        for (long before = -1; before != StateCount;)
        {
            before = StateCount;
            foreach (var component in components)
                Explore(component);
        }

        return Array.ConvertAll(components, component => new ComponentTable([.. component.States], Array.ConvertAll(component.Rows, Sorted)));
    }

    /// <summary>Makes every call of <see cref="Build"/> again, and throws if one gives another result.</summary>
    public void CheckRepeatable()
    {
        foreach (var component in components)
        {
            if (component.Instance.Reset() != component.States[0])
                throw InvalidModelException.NotRepeatable($"new {component.Instance.Shape.Name}()");
            foreach (int routine in component.UsedRoutines)
                CheckRepeatable(component, routine);
        }
    }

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

    static string Describe(Component component, int routine, int choice, ulong state)
    {
        var shape = component.Instance.Shape;
        string call = Choices.FormatCall(shape.Routines[routine].Name, shape.Routines[routine].Choices, choice);
        return $"{shape.Name}.{call} from {{ {component.Instance.Layout.Format(state)} }}";
    }

    void Explore(Component component)
    {
        int knownEnvironments = environment?.States.Count ?? 0;
        for (int from = 0; from < component.States.Count; from++)
        {
            bool isNew = from >= component.ExploredStates;
            foreach (int routine in component.UsedRoutines)
            {
                if (component.UsesEnvironment[routine])
                    ExplorePairs(component, routine, from, isNew ? 0 : component.ExploredEnvironments);
                else if (isNew)
                    AddRows(component, routine, from, 0);
            }

            // A state that was not explored against the environment states found since is picked up by the next round.
            if (!isNew && component.ExploredEnvironments == knownEnvironments)
                from = component.ExploredStates - 1;
        }

        component.ExploredStates = component.States.Count;
        component.ExploredEnvironments = knownEnvironments;

        void ExplorePairs(Component component, int routine, int from, int firstEnvironment)
        {
            if ((long)component.States.Count * knownEnvironments > maxStates)
                throw OverBudget($"{component.Instance.Shape.Name} and {environment!.Instance.Shape.Name} together have");
            for (int environmentFrom = firstEnvironment; environmentFrom < knownEnvironments; environmentFrom++)
                AddRows(component, routine, from, environmentFrom);
        }
    }

    void AddRows(Component component, int routine, int from, int environmentFrom)
    {
        for (int choice = 0; choice < component.Arguments[routine].Length; choice++)
        {
            if (Run(component, routine, choice, from, environmentFrom) is { } row)
            {
                component.Rows[routine].Add(row);
                RowCount++;
            }
        }
    }

    void CheckRepeatable(Component component, int routine)
    {
        var rows = component.Rows[routine];
        int environments = component.UsesEnvironment[routine] ? environment!.States.Count : 1;
        int choices = component.Arguments[routine].Length;

        // In another order than the first time, so that state hidden between calls shows.
        int next = rows.Count - 1;
        for (long call = ((long)component.States.Count * environments * choices) - 1; call >= 0; call--)
        {
            int choice = (int)(call % choices), environmentFrom = (int)(call / choices % environments), from = (int)(call / choices / environments);
            Row? before = next >= 0 && Row.CompareCalls(rows[next], new Row(choice, from, 0, environmentFrom, 0)) == 0 ? rows[next--] : null;
            if (Run(component, routine, choice, from, environmentFrom) != before)
                throw InvalidModelException.NotRepeatable(Describe(component, routine, choice, component.States[from]));
        }
    }

    Row? Run(Component component, int routine, int choice, int from, int environmentFrom)
    {
        if (++CallCount % CallsPerCheckpoint == 0)
            checkpoint(this);
        (component.CalledRoutine, component.CalledChoice, caller) = (routine, choice, component);

        var shared = component.UsesEnvironment[routine] ? environment : null;
        component.Instance.Load(component.States[from]);
        shared?.Instance.Load(shared.States[environmentFrom]);
        return Call.Routine(component.Instance, routine, shared?.Instance, component.Arguments[routine][choice]).Status switch
        {
            CallStatus.Disabled => null,
            CallStatus.Moved => new Row(
                choice, from, IndexOf(component, component.Instance.State), environmentFrom, shared is null ? 0 : IndexOf(shared, shared.Instance.State)),
            CallStatus.NeverReturns => new Row(choice, from, Row.NeverReturns, environmentFrom, environmentFrom),
            _ => new Row(choice, from, Row.Faults, environmentFrom, environmentFrom),
        };
    }

    int IndexOf(Component component, ulong state)
    {
        if (component.Indexes.TryGetValue(state, out int index))
            return index;
        if (component.States.Count >= maxStates)
            throw OverBudget($"{component.Instance.Shape.Name} has");
        component.Indexes.Add(state, component.States.Count);
        component.States.Add(state);
        StateCount++;
        return component.States.Count - 1;
    }

    StateBudgetException OverBudget(string subject) =>
        new($"{subject} more than {maxStates.ToString("N0", CultureInfo.InvariantCulture)} local states");

    sealed class Component
    {
        public Component(LinkedModel model, int index, IMachine machine)
        {
            Instance = new Instance(model.Shape.Component(index), machine);
            var routines = Instance.Shape.Routines;
            UsedRoutines = [.. Enumerable.Range(0, routines.Count).Where(routine => model.IsUsed(index, routine))];
            UsesEnvironment = [.. routines.Select(routine => routine.UsesEnvironment)];
            Rows = [.. routines.Select(_ => new List<Row>())];
            Arguments = [.. routines.Select(AllArguments)];
        }

        public Instance Instance { get; }

        public int[] UsedRoutines { get; }

        public bool[] UsesEnvironment { get; }

        public long?[][][] Arguments { get; }

        public List<Row>[] Rows { get; }

        public List<ulong> States { get; } = [];

        public Dictionary<ulong, int> Indexes { get; } = [];

        public int CalledRoutine { get; set; }

        public int CalledChoice { get; set; }

        public int ExploredStates { get; set; }

        public int ExploredEnvironments { get; set; }

        static long?[][] AllArguments(Routine routine) => Choices.Count(routine.Choices) is var count and <= Choices.Limit
            ? [.. Enumerable.Range(0, count).Select(choice => Choices.Arguments(routine.Choices, choice))]
            : throw new InvalidModelException($"{routine.Name} has more than {Choices.Limit} combinations of arguments");
    }
}

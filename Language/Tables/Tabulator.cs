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

    readonly Exploration[] components;
    readonly Exploration? environment;
    readonly int maxStates;
    readonly Action<Tabulator> checkpoint;
    Exploration? caller;

    /// <param name="machines">One machine for each component.</param>
    /// <param name="maxStates">The most states of one component, and the most pairs of a template's and the environment's.</param>
    /// <param name="checkpoint">Called now and then; it may throw to stop the work.</param>
    public Tabulator(LinkedModel model, IReadOnlyList<IMachine> machines, int maxStates, Action<Tabulator> checkpoint)
    {
        this.maxStates = maxStates;
        this.checkpoint = checkpoint;
        components = new Exploration[model.Shape.ComponentCount];
        for (int index = 0; index < components.Length; index++)
            components[index] = new Exploration(model, index, machines[index]);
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

        return Array.ConvertAll(components, component => component.ToTable());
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

    static string Describe(Exploration component, int routine, int choice, ulong state)
    {
        var shape = component.Instance.Shape;
        string call = Choices.FormatCall(shape.Routines[routine].Name, shape.Routines[routine].Choices, choice);
        return $"{shape.Name}.{call} from {{ {component.Instance.Layout.Format(state)} }}";
    }

    void Explore(Exploration component)
    {
        int knownEnvironments = environment?.States.Count ?? 0;

        // States that were explored before need another look only if the environment has gained states since.
        int first = component.ExploredEnvironments == knownEnvironments ? component.ExploredStates : 0;
        for (int from = first; from < component.States.Count; from++)
        {
            bool isNew = from >= component.ExploredStates;
            foreach (int routine in component.UsedRoutines)
            {
                if (component.UsesEnvironment[routine])
                    ExplorePairs(routine, from, isNew ? 0 : component.ExploredEnvironments);
                else if (isNew)
                    AddRows(component, routine, from, 0);
            }
        }

        component.ExploredStates = component.States.Count;
        component.ExploredEnvironments = knownEnvironments;

        void ExplorePairs(int routine, int from, int firstEnvironment)
        {
            if ((long)component.States.Count * knownEnvironments > maxStates)
                throw OverBudget($"{component.Instance.Shape.Name} and {environment!.Instance.Shape.Name} together have");
            for (int environmentFrom = firstEnvironment; environmentFrom < knownEnvironments; environmentFrom++)
                AddRows(component, routine, from, environmentFrom);
        }
    }

    void AddRows(Exploration component, int routine, int from, int environmentFrom)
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

    void CheckRepeatable(Exploration component, int routine)
    {
        var rows = component.Rows[routine];
        int environments = component.UsesEnvironment[routine] ? environment!.States.Count : 1;

        // In another order than the first time, so that state hidden between calls shows.
        int next = rows.Count - 1;
        for (int from = component.States.Count - 1; from >= 0; from--)
        {
            for (int environmentFrom = environments - 1; environmentFrom >= 0; environmentFrom--)
            {
                for (int choice = component.Arguments[routine].Length - 1; choice >= 0; choice--)
                    Repeat(new Row(choice, from, 0, environmentFrom, 0));
            }
        }

        void Repeat(Row call)
        {
            Row? before = next >= 0 && Row.CompareCalls(rows[next], call) == 0 ? rows[next--] : null;
            if (Run(component, routine, call.Choice, call.From, call.EnvironmentFrom) != before)
                throw InvalidModelException.NotRepeatable(Describe(component, routine, call.Choice, component.States[call.From]));
        }
    }

    Row? Run(Exploration component, int routine, int choice, int from, int environmentFrom)
    {
        if (++CallCount % CallsPerCheckpoint == 0)
            checkpoint(this);
        (component.CalledRoutine, component.CalledChoice, caller) = (routine, choice, component);

        var shared = component.UsesEnvironment[routine] ? environment : null;
        component.Instance.Load(component.States[from]);
        shared?.Instance.Load(shared.States[environmentFrom]);
        var status = Call.Routine(component.Instance, routine, shared?.Instance, component.Arguments[routine][choice]).Status;
        if (status == CallStatus.Disabled)
            return null;
        if (status != CallStatus.Moved)
            return new Row(choice, from, status == CallStatus.Faulted ? Row.Faults : Row.NeverReturns, environmentFrom, environmentFrom);

        int to = IndexOf(component, component.Instance.State);
        int environmentTo = shared is null ? 0 : IndexOf(shared, shared.Instance.State);
        return new Row(choice, from, to, environmentFrom, environmentTo);
    }

    int IndexOf(Exploration component, ulong state)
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
}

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
    public Tabulator(TransitionSystem model, IReadOnlyList<IMachine> machines, int maxStates, Action<Tabulator> checkpoint)
    {
        this.maxStates = maxStates;
        this.checkpoint = checkpoint;
        components = new Exploration[model.Shape.ComponentCount];
        for (int index = 0; index < components.Length; index++)
            components[index] = new Exploration(model.Shape.Component(index), machines[index], routine => model.IsUsed(index, routine));
        environment = model.Shape.Environment is null ? null : components[model.Shape.EnvironmentIndex];
    }

    public long CallCount { get; private set; }

    public long StateCount { get; private set; }

    public long RowCount { get; private set; }

    /// <summary>The latest call, to say where user code is stuck. Another thread may ask while the work goes on.</summary>
    public string? LatestCall => caller is { } latest ? Describe(latest) : null;

    public ComponentTable[] Build()
    {
        foreach (var component in components)
            AddInitialStates(component);
        for (long before = -1; before != StateCount;)
        {
            before = StateCount;
            foreach (var component in components)
                Explore(component);
        }

        return Array.ConvertAll(components, component => component.ToTable());
    }

    static string Describe(Exploration component)
    {
        var instance = component.Instance;
        var routine = instance.Shape.Routines[component.CalledRoutine];
        string call = Choices.FormatCall(routine.Name, routine.Choices, component.CalledChoice);
        return $"{instance.Shape.Name}.{call} from {{ {instance.Layout.Format(instance.State)} }}";
    }

    void AddInitialStates(Exploration component)
    {
        var instance = component.Instance;
        int routine = instance.Shape.InitialRoutine;
        if (routine < 0)
        {
            IndexOf(component, instance.Reset());
            return;
        }

        var initial = instance.Shape.Routines[routine];
        for (int choice = 0; choice < component.ChoiceCounts[routine]; choice++)
        {
            checkpoint(this);
            instance.Renew();
            var result = Call.Routine([instance], routine, environment: null, Choices.Arguments(initial.Choices, choice));
            if (result.Fault is { } fault)
                throw new InvalidModelException(
                    $"{instance.Shape.Name}.{Choices.FormatCall(initial.Name, initial.Choices, choice)} {fault}");
            if (result.Status == CallStatus.Moved)
                IndexOf(component, instance.State);
        }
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
        for (int choice = 0; choice < component.ChoiceCounts[routine]; choice++)
        {
            if (Run(component, routine, choice, from, environmentFrom) is { } row)
            {
                component.Rows[routine].Add(row);
                RowCount++;
            }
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
        long?[] arguments = Choices.Arguments(component.Instance.Shape.Routines[routine].Choices, choice);
        Instance[] reached = shared is null ? [component.Instance] : [component.Instance, shared.Instance];
        var status = Call.Routine(reached, routine, shared?.Instance, arguments).Status;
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

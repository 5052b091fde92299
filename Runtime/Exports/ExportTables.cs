using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Exports;

/// <summary>
/// The whole tables of a model that does not refer to agents, for the exports, which describe templates and not systems. They may list
/// states that no system reaches.
/// </summary>
internal sealed class ExportTables
{
    const int BytesPerEntry = 64;

    readonly ActiveModel model;

    public ExportTables(ActiveModel model)
    {
        this.model = model;
        model.Job.Enter("building tables", 0);
        RequirePackable(model.Shape);
        var tables = model.Behaviour.Tables?.Select(table => table.Table) ?? Tabulate();
        Components = [.. tables.Select((table, component) =>
            new ComponentTable(table.States, table.Rows) { Initial = InitialOf(table, component) })];
    }

    public ComponentTable[] Components { get; }

    /// <summary>Some call faults, or one of these propositions does.</summary>
    public bool MayFault(List<Reading> readings) =>
        Components.Any(table => table.Rows.Any(rows => rows.Any(row => row.IsFault)))
        || readings.Exists(reading => LabelsOf(reading).Any(label => label.Faults));

    /// <summary>The states by a proposition's value, as the number that comparisons see.</summary>
    public ILookup<decimal?, int> StatesByValue(Reading reading)
    {
        var domain = reading.DomainOf(model.Shape);
        return LabelsOf(reading).ToLookup(label => label.Value is { } value ? domain.Number(value) : (decimal?)null, label => label.State);
    }

    IEnumerable<Label> LabelsOf(Reading reading)
    {
        var layout = new StateLayout(model.Shape.Component(reading.Component).Fields);
        var simulator = new Simulator(model.Behaviour, model.Behaviour.PopulationOf(agentsOfEach: 1), model.Job);
        int member = simulator.Population.MemberOf(reading.Component, 0);
        var state = new long?[simulator.Population.Count][];
        foreach (var (index, packed) in Components[reading.Component].States.Index())
        {
            model.Job.Checkpoint();
            state[member] = layout.Unpack(packed);
            bool faults = simulator.Read(state, member, reading.Proposition, out long? value).Fault is not null;
            yield return new Label(index, value, faults);
        }
    }

    static void RequirePackable(ModelShape model)
    {
        foreach (var shape in model.Components)
        {
            if (new StateLayout(shape.Fields).Bits is > StateLayout.MaxBits and var bits)
                throw new NotSupportedException(
                    $"The state of {shape.Name} takes {bits} bits, and an export holds at most {StateLayout.MaxBits}.");
        }
    }

    int[] InitialOf(ComponentTable table, int component)
    {
        var layout = new StateLayout(model.Shape.Component(component).Fields);
        var initial = model.InitialStates[component].States;
        return [.. Enumerable.Range(0, initial.Count).Select(state => Array.IndexOf(table.States, layout.Pack(initial[state])))];
    }

    // The interpreter comes first, since it notices a call that never returns.
    ComponentTable[] Tabulate()
    {
        var population = model.Behaviour.PopulationOf(agentsOfEach: 1);
        try
        {
            if (model.Behaviour.Program is not null)
                return Tabulate(World.Interpreted(model.Behaviour, population));
        }
        catch (GaveUpException gaveUp)
        {
            // The real methods can do what it cannot, unless they would have to start in the middle.
            if (model.Shape.Components.Any(SteppedMachine.IsNeededFor))
                throw new NotSupportedException($"A model with async methods is exported from its step program, but {gaveUp.Message}.");
        }

        return Tabulate(World.Real(model.Behaviour, population, job: null));
    }

    ComponentTable[] Tabulate(World world)
    {
        var job = model.Job;
        var machines = model.Shape.Components.Select((_, index) => world.Instances[world.Population.MemberOf(index, 0)].Machine);
        long charged = 0;
        var tabulator = new Tabulator(model.TransitionSystem, [.. machines], job.Limits.LocalStates, Checkpoint);
        job.UserCode = () => tabulator.LatestCall ?? "a constructor";
        try
        {
            using var assertions = Assertions.Enter();
            return tabulator.Build();
        }
        catch (StateBudgetException exception)
        {
            throw new Running.LimitException($"{exception.Message}. Narrow the ranges of its fields.");
        }
        finally
        {
            job.UserCode = null;
        }

        void Checkpoint(Tabulator progress)
        {
            job.Checkpoint();
            long bytes = (progress.StateCount + progress.RowCount) * BytesPerEntry;
            job.Charge(bytes - charged);
            charged = bytes;
        }
    }
}

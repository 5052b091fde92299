using PiisDsl.CompilerServices;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Systems;

/// <summary>A proposition's value in each state, and the states in which reading it is a fault.</summary>
internal sealed record Label(long?[] Values, List<int> FaultyStates);

/// <summary>One template or the environment: its table, its state codes, its labels, and a way to its real code.</summary>
internal sealed class TabulatedComponent
{
    const int ReadsPerCheckpoint = 16;

    readonly Func<Machine> createMachine;
    readonly long?[]?[]? generatedLabels;
    readonly Once<Label>[] labels;
    readonly bool[] canFault;

    public TabulatedComponent(ComponentShape shape, ComponentTable table, Func<Machine> createMachine, long?[]?[]? generatedLabels)
    {
        (Shape, Table, this.createMachine, this.generatedLabels) = (shape, table, createMachine, generatedLabels);
        Layout = new StateLayout(shape.Fields);
        Codes = new StateCodes(Layout, table.States);
        labels = new Once<Label>[shape.Propositions.Count];
        for (int proposition = 0; proposition < labels.Length; proposition++)
            labels[proposition] = new Once<Label>();
        canFault = new bool[table.Rows.Length];
        for (int routine = 0; routine < canFault.Length; routine++)
        {
            foreach (var row in table.Rows[routine])
                canFault[routine] |= row.IsFault;
        }
    }

    public ComponentShape Shape { get; }

    public ComponentTable Table { get; }

    public StateLayout Layout { get; }

    public StateCodes Codes { get; }

    public bool CanFault(int routine) => routine != JointAction.None && canFault[routine];

    /// <summary>The row for a routine's part in a step, or null if it refuses. It ignores what the routine does not take.</summary>
    public Row? Find(int routine, int choice, int from, int environmentFrom)
    {
        var declaration = Shape.Routines[routine];
        return Table.Find(routine, declaration.Choices.Count == 0 ? 0 : choice, from, declaration.UsesEnvironment ? environmentFrom : 0);
    }

    /// <summary>A new object of the user's type, in its initial state.</summary>
    public Instance CreateInstance()
    {
        var instance = new Instance(Shape, createMachine());
        try
        {
            return instance.Reset() == Table.States[0] ? instance : throw InvalidModelException.NotRepeatable($"new {Shape.Name}()");
        }
        catch (InvalidModelException exception)
        {
            throw new ModelException(exception);
        }
    }

    /// <summary>Only the propositions that some formula names are ever evaluated.</summary>
    public Label GetLabel(int proposition, Job job) => labels[proposition].Get(job, () =>
        generatedLabels is not null && proposition < generatedLabels.Length && generatedLabels[proposition] is { } values
            ? new Label(values, [])
            : ReadLabel(proposition, job));

    /// <summary>A proposition's value in a state, as the number that comparisons see.</summary>
    public Func<int, decimal?> ValueByState(int proposition, Job job)
    {
        var domain = Shape.Propositions[proposition].Domain;
        long?[] values = GetLabel(proposition, job).Values;
        return state => values[state] is { } value ? domain.Number(value) : null;
    }

    public ILookup<decimal?, int> StatesByValue(int proposition, Job job) =>
        Enumerable.Range(0, Table.States.Length).ToLookup(ValueByState(proposition, job));

    Label ReadLabel(int proposition, Job job)
    {
        var instance = CreateInstance();
        var label = new Label(new long?[Table.States.Length], []);
        bool[] faults = new bool[Table.States.Length];
        job.UserCode = Describe;
        for (int state = 0; state < faults.Length; state++)
        {
            if (faults[state] = Faults(state, out label.Values[state]))
                label.FaultyStates.Add(state);
        }

        Repeatability.Check(faults.Length, () =>
        {
            for (int state = faults.Length - 1; state >= 0; state--)
            {
                if (Faults(state, out long? again) != faults[state] || again != label.Values[state])
                    throw ModelException.NotRepeatable(Describe());
            }
        });
        job.UserCode = null;
        return label;

        string Describe() => $"{Shape.Name}.{Shape.Propositions[proposition].Name} in {{ {Layout.Format(instance.State)} }}";

        bool Faults(int state, out long? value)
        {
            if (state % ReadsPerCheckpoint == 0)
                job.Checkpoint();
            instance.Load(Table.States[state]);
            return Call.Proposition(instance, proposition, out value).Fault is not null;
        }
    }
}

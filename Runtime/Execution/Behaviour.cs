using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Execution;

/// <summary>The machines around the user's objects in one system.</summary>
internal interface IRealObjects
{
    IMachine[] Machines { get; }

    /// <summary>Takes note of new instances, and gives them their places.</summary>
    void Link();

    /// <summary>Says that the members are being loaded, after which none may hold an array or a queue that it held before.</summary>
    void RetireStorage();
}

/// <summary>The table of one component as the generator evaluated it.</summary>
internal sealed class GeneratedTable
{
    readonly long?[]?[] labels;

    /// <param name="labels">By proposition, its value in each state; null or missing where it was not evaluated.</param>
    public GeneratedTable(ComponentShape shape, ComponentTable table, long?[]?[] labels)
    {
        Table = table;
        this.labels = labels;
        var layout = new StateLayout(shape.Fields);
        foreach (ulong state in table.States)
            States.Add(layout.Unpack(state));
    }

    public ComponentTable Table { get; }

    public LocalStates States { get; } = new();

    public long?[]? Label(int proposition) => proposition < labels.Length ? labels[proposition] : null;
}

/// <summary>
/// Everything that says what a model does: generated tables if it is small, a step program as far as its code was lowered, and the real
/// methods. All verifications of the model share it, on any thread.
/// </summary>
internal sealed class Behaviour(
    TransitionSystem system, Func<Population, IRealObjects> createObjects, GeneratedTable[]? tables, Func<bool, StepProgram?> readProgram)
{
    readonly Lazy<StepProgram?> program = new(() => readProgram(false)?.WithListsOf(system.Shape));
    readonly Lazy<StepProgram?> markedProgram = new(() => readProgram(true)?.WithListsOf(system.Shape));

    public TransitionSystem TransitionSystem => system;

    public ModelShape Shape => system.Shape;

    /// <summary>By component.</summary>
    public GeneratedTable[]? Tables => tables;

    /// <summary>Null in a library that was compiled before there were step programs.</summary>
    public StepProgram? Program => program.Value;

    /// <summary>The same with its source marks, which only reports need.</summary>
    public StepProgram? MarkedProgram => markedProgram.Value;

    /// <summary>If this has summaries, the model with short lists, which is what real objects can run.</summary>
    public Behaviour? Exact { get; private init; }

    bool HasAllConstructors => Program?.Components.All(component => component.Constructor is not null) == true;

    public IRealObjects CreateObjects(Population population) => createObjects(population);

    /// <summary>The same model on another program, and without tables.</summary>
    public Behaviour With(StepProgram other) => new(system, createObjects, tables: null, _ => other);

    /// <summary>The same code and objects with other domains, and without tables.</summary>
    public Behaviour With(ModelShape other) =>
        new(new TransitionSystem(other), createObjects, tables: null, withMarks => withMarks ? MarkedProgram : Program) { Exact = Exact };

    /// <summary>The same model with a summary in place of each list that has one.</summary>
    public Behaviour WithSummaries(ModelShape summarised, Behaviour exact) =>
        new(new TransitionSystem(summarised), createObjects, tables: null, readProgram) { Exact = exact };

    /// <summary>Comes before any attempt to show a run of the model.</summary>
    public Behaviour RequireExact() => Exact is null ? this : throw new SummaryException();

    /// <summary>
    /// The error for real code that does not do what was expected of it. If the checker has read that code, its reading is at fault.
    /// Otherwise it expected what the code had done before.
    /// </summary>
    /// <param name="difference">A sentence without a full stop.</param>
    public Exception Blame(Move move, Population population, string difference)
    {
        var unread = move.Turns(population).FirstOrDefault(turn => EntryOf(population.ComponentOf(turn.Member), turn.Routine) is null);
        return unread is null || tables is not null
            ? new LoweringException(difference)
            : InvalidModelException.NotRepeatable(unread.QualifiedCall(population));
    }

    /// <summary>The same for the way in which the members start. Without references, that is learned by running their code.</summary>
    public Exception BlameStart(string difference) =>
        system.RefersToAgents && HasAllConstructors
            ? new LoweringException(difference)
            : InvalidModelException.NotRepeatable($"A constructor or an initial method of {Shape.Name}");

    public RoutineEntry? EntryOf(int component, int routine) => Program?.Components[component].Routines[routine];

    /// <summary>The routine was lowered, and its program does not plainly end in true.</summary>
    public bool MayReturnFalse(JointAction action)
    {
        var result = EntryOf(action.Owner, action.Routine) is { } entry ? Program!.Procedures[entry.Body].Body : null;
        while (result is Sequence { Items: [.., var last] })
            result = last;
        return result is not (null or Number { Value: 1 });
    }

    public int? ProcedureOf(int component, int proposition) => Program?.Components[component].Propositions[proposition];

    /// <summary>The step program has every routine that the model uses, and these propositions.</summary>
    public bool IsLowered(List<Reading> readings)
    {
        for (int component = 0; component < Shape.ComponentCount; component++)
        {
            var shape = Shape.Component(component);
            for (int routine = 0; routine < shape.Routines.Count; routine++)
            {
                if ((routine == shape.InitialRoutine || system.IsUsed(component, routine)) && EntryOf(component, routine) is null)
                    return false;
            }
        }

        return Program is not null && readings.TrueForAll(reading => ProcedureOf(reading.Component, reading.Proposition) is not null);
    }

    /// <summary>Code that the checker has not read need not be safe on several threads.</summary>
    public bool IsThreadSafe(List<Reading> readings) => IsLowered(readings) && HasAllConstructors;

    /// <summary>A system with so many agents of each template.</summary>
    public Population PopulationOf(int agentsOfEach)
    {
        int[] agents = new int[Shape.Templates.Count];
        for (int template = 0; template < agents.Length; template++)
            agents[template] = agentsOfEach;
        return new Population(Shape, agents);
    }
}

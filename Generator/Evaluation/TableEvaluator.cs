using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Lowering;
using PiisDsl.Generator.Reading;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Programs.Interpreting;
using PiisDsl.Language.Tables;

namespace PiisDsl.Generator.Evaluation;

/// <summary>Builds a model's tables while compiling, by running the shared tabulator on its step program.</summary>
internal sealed class TableEvaluator
{
    readonly ModelReading reading;
    readonly LoweredModel lowered;
    readonly CancellationToken cancellation;
    readonly Interpreter interpreter;
    readonly IMachine[] machines;
    readonly List<EndlessCall> endlessCalls = [];
    Func<string?> describeCall = () => null;

    TableEvaluator(ModelReading reading, LoweredModel lowered, CancellationToken cancellation)
    {
        this.reading = reading;
        this.lowered = lowered;
        this.cancellation = cancellation;
        var population = new Population(reading.Shape, [.. reading.Shape.Templates.Select(_ => 1)]);
        interpreter = new Interpreter(lowered.Program, population) { StepsPerCall = Budget.StepsPerCall };
        var members = InterpretedMachine.CreateAll(interpreter, population);
        machines = [.. reading.Components.Select((_, index) => new WatchedMachine(members[population.MemberOf(index, 0)], NoteEndless))];
    }

    Location Stop => interpreter.StoppedAt is { Loop: { } loop }
        ? lowered.Loops[loop]
        : lowered.Members[interpreter.StoppedAt.Procedure].SourceLocation();

    /// <param name="labelled">The propositions to give labels, by their indexes in the shape. They may repeat.</param>
    public static TableEvaluation Evaluate(
        ModelReading reading, LoweredModel lowered, IEnumerable<(int Component, int Proposition)> labelled, CancellationToken cancellation) =>
        new TableEvaluator(reading, lowered, cancellation).Evaluate(labelled);

    static int BitsOf(ComponentShape? component) => component?.Fields.Sum(field => field.Domain.Bits) ?? 0;

    TableEvaluation Evaluate(IEnumerable<(int Component, int Proposition)> labelled)
    {
        ValueList<EvaluatedTable>? tables = null;
        Fallback? fallback;
        try
        {
            fallback = FindInvalidStart() ?? FindObstacle();
            tables = fallback is null ? Tabulate([.. labelled]) : null;
        }
        catch (GaveUpException gaveUp)
        {
            var place = lowered.Reasons.TryGetValue(gaveUp.Message, out var known) ? known : Stop;
            fallback = new Fallback(FallbackKind.NeedsRealMethods, gaveUp.Message, place);
        }
        catch (TabulationStoppedException stopped)
        {
            fallback = OfModel(stopped is StateBudgetException ? FallbackKind.ProgramSuffices : FallbackKind.NeedsRealMethods, stopped.Message);
        }

        return new TableEvaluation(tables, fallback, endlessCalls);
    }

    Fallback OfModel(FallbackKind kind, string reason) => new(kind, reason, reading.Type.SourceLocation());

    /// <summary>Runs the constructors first, so that a bad initial state shows also in a model that gets no tables.</summary>
    Fallback? FindInvalidStart()
    {
        for (int index = 0; index < machines.Length; index++)
        {
            var component = reading.Components[index];
            string call = $"new {component.Shape.Name}()";
            describeCall = () => call;
            if (lowered.Program.Components[index].Constructor is not null && FindComplaint(component.Shape, machines[index]) is { } complaint)
                return new Fallback(FallbackKind.InvalidStart, $"{call} {complaint}", (component.Constructor ?? (ISymbol)component.Type).SourceLocation());
        }

        return null;
    }

    static string? FindComplaint(ComponentShape shape, IMachine machine)
    {
        try
        {
            machine.Reset();
        }
        catch (Exception exception) when (Call.IsFault(exception))
        {
            return exception is EndlessCallException ? Call.NeverReturns : "throws";
        }

        // An initial method may yet bring the fields into their ranges.
        var values = new long?[shape.Fields.Count];
        machine.Store(values);
        return shape.Fields.Zip(values, (field, value) => shape.InitialRoutine >= 0 || field.Domain.TryEncode(value, out _)
                ? null
                : $"sets {shape.Name}.{field.Name} to {field.Domain.Format(value)}, outside {field.Domain.Description}")
            .FirstOrDefault(complaint => complaint is not null);
    }

    Fallback? FindObstacle()
    {
        if (reading.Shape.RefersToAgents)
            return OfModel(FallbackKind.ProgramSuffices, "its agents refer to each other");
        if (lowered.Omissions.FirstOrDefault(omission => omission.Kind != EntryKind.Proposition) is { Cause: var cause })
            return new Fallback(FallbackKind.NeedsRealMethods, cause.Message, cause.Location);
        if (reading.Components.FirstOrDefault(component => BitsOf(component.Shape) > StateLayout.MaxBits) is { } wide)
            return OfModel(FallbackKind.ProgramSuffices, $"{wide.Shape.Name} has more than {StateLayout.MaxBits} bits");

        var routines = reading.Components.SelectMany(component => component.Routines);
        return routines.FirstOrDefault(routine => Choices.Count(routine.Shape.Choices) > Budget.Choices) is { Method: var method }
            ? OfModel(FallbackKind.ProgramSuffices, $"'{method.KnownName()}' has more than {Budget.Format(Budget.Choices)} combinations of arguments")
            : null;
    }

    ValueList<EvaluatedTable> Tabulate(List<(int Component, int Proposition)> labelled)
    {
        int bits = reading.Shape.Templates.Max(BitsOf) + BitsOf(reading.Shape.Environment);
        int mostStates = bits > Budget.PromisingBits ? Budget.StatesOfWideModel : Budget.States;
        var tabulator = new Tabulator(new LinkedModel(reading.Shape), machines, mostStates, CheckProgress);
        describeCall = () => tabulator.LatestCall;
        var tables = tabulator.Build();
        CheckProgress(tabulator);

        return tables.Select((table, index) => new EvaluatedTable(
            new(table.States),
            table.Rows.Select(rows => new ValueList<Row>(rows)).ToValueList(),
            Enumerable.Range(0, reading.Components[index].Propositions.Count).Where(proposition => labelled.Contains((index, proposition)))
                .Select(proposition => TryLabel(index, proposition, table.States)).OfType<Label>().ToValueList())).ToValueList();
    }

    void CheckProgress(Tabulator tabulator)
    {
        cancellation.ThrowIfCancellationRequested();
        if (tabulator.RowCount > Budget.Rows)
            throw new StateBudgetException($"'{reading.Type.Name}' has more than {Budget.Format(Budget.Rows)} transitions");
        if (interpreter.Steps + (tabulator.CallCount * Budget.StepsToStartCall) > Budget.Steps)
            throw new StateBudgetException($"'{reading.Type.Name}' takes more than {Budget.Format(Budget.Steps)} steps to evaluate");
    }

    Label? TryLabel(int component, int proposition, ulong[] states)
    {
        var shape = reading.Shape.Component(component);
        var instance = new Instance(shape, machines[component]);
        describeCall = () => $"{shape.Name}.{shape.Propositions[proposition].Name} in {{ {instance.Layout.Format(instance.State)} }}";
        var values = new long?[states.Length];
        try
        {
            instance.Reset();
            for (int state = 0; state < states.Length; state++)
            {
                cancellation.ThrowIfCancellationRequested();
                instance.Load(states[state]);
                if (interpreter.Steps > Budget.Steps || Call.Proposition(instance, proposition, out values[state]).Fault is not null)
                    return null;
            }
        }
        catch (TabulationStoppedException)
        {
            return null;
        }

        return new Label(proposition, new(values));
    }

    void NoteEndless()
    {
        if (!endlessCalls.Exists(known => known.Location == Stop))
            endlessCalls.Add(new EndlessCall(describeCall() ?? reading.Type.Name, Stop));
    }
}

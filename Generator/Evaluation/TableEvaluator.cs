using PiisDsl.Generator.Lowering;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Programs.Interpreting;
using PiisDsl.Language.Tables;

namespace PiisDsl.Generator.Evaluation;

/// <summary>Builds a model's tables while compiling, by running the shared tabulator on its step program.</summary>
internal sealed class TableEvaluator
{
    readonly ModelReading reading;
    readonly LoweredModel lowered;
    readonly Budget budget;
    readonly CancellationToken cancellation;
    readonly Population population;
    readonly Interpreter interpreter;
    readonly IMachine[] machines;
    readonly List<EndlessCall> endlessCalls = [];
    Func<string?> describeCall = () => null;

    public TableEvaluator(ModelReading reading, LoweredModel lowered, Budget budget, CancellationToken cancellation)
    {
        this.reading = reading;
        this.lowered = lowered;
        this.budget = budget;
        this.cancellation = cancellation;
        population = new Population(lowered.Shape, [.. lowered.Shape.Templates.Select(_ => 1)]);
        interpreter = new Interpreter(lowered.Program, population, Budget.StepsPerCall);
        var members = InterpretedMachine.CreateAll(interpreter, population);
        machines = [.. reading.Components.Select((_, index) => new WatchedMachine(members[population.MemberOf(index, 0)], NoteEndless))];
    }

    Location Stop => interpreter.Watchdog.StoppedAt is { Loop: { } loop }
        ? lowered.Loops[loop]
        : lowered.Members[interpreter.Watchdog.StoppedAt.Procedure].SourceLocation();

    /// <param name="labelled">The propositions to give labels, by their indexes in the shape. They may repeat.</param>
    public TableEvaluation Evaluate(IEnumerable<(int Component, int Proposition)> labelled)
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
            var kind = stopped is StateBudgetException ? FallbackKind.ProgramSuffices : FallbackKind.NeedsRealMethods;
            fallback = OfModel(kind, stopped.Message);
        }

        return new TableEvaluation(tables, fallback, endlessCalls);
    }

    static int BitsOf(ComponentShape? component) => component?.Fields.Sum(field => field.Domain.Bits) ?? 0;

    Fallback OfModel(FallbackKind kind, string reason) => new(kind, reason, reading.Type.SourceLocation());

    /// <summary>Runs the constructors first, so that a bad initial state shows also in a model that gets no tables.</summary>
    Fallback? FindInvalidStart()
    {
        for (int index = 0; index < machines.Length; index++)
        {
            var (component, shape) = (reading.Components[index], population.ShapeOf(population.MemberOf(index, 0)));
            string call = $"new {shape.Name}()";
            describeCall = () => call;
            if (lowered.Program.Components[index].Constructor is null || FindComplaint(shape, machines[index]) is not { } complaint)
                continue;
            var place = (component.Constructor ?? (ISymbol)component.Type).SourceLocation();
            return new Fallback(FallbackKind.InvalidStart, $"{call} {complaint}", place);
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
        if (lowered.Shape.RefersToAgents)
            return OfModel(
                FallbackKind.ProgramSuffices, lowered.Shape.HasKeyedFields ? "it has collections" : "its agents refer to each other");
        if (lowered.Omissions.FirstOrDefault(omission => omission.Kind != EntryKind.Proposition) is { Cause: var cause })
            return new Fallback(FallbackKind.NeedsRealMethods, cause.Message, cause.Location);

        string? excess = lowered.Shape.Components.Select(FindExcess).FirstOrDefault(found => found is not null);
        return excess is null ? null : OfModel(FallbackKind.ProgramSuffices, excess);
    }

    static string? FindExcess(ComponentShape shape)
    {
        if (shape.Fields.FirstOrDefault(field => field.Domain.IsUnbounded) is { } unbounded)
            return $"'{shape.Name}.{unbounded.Name}' has no range";
        if (BitsOf(shape) > StateLayout.MaxBits)
            return $"{shape.Name} has more than {StateLayout.MaxBits} bits";
        return shape.Routines.FirstOrDefault(routine => Choices.Count(routine.Choices) > Budget.Choices) is { Name: var name }
            ? $"'{shape.Name}.{name}' has more than {Budget.Format(Budget.Choices)} combinations of arguments"
            : null;
    }

    ValueList<EvaluatedTable> Tabulate(List<(int Component, int Proposition)> labelled)
    {
        int bits = lowered.Shape.Templates.Max(BitsOf) + BitsOf(lowered.Shape.Environment);
        int mostStates = bits > Budget.PromisingBits ? budget.StatesOfWideModel : budget.States;
        var tabulator = new Tabulator(new TransitionSystem(lowered.Shape), machines, mostStates, CheckProgress);
        describeCall = () => tabulator.LatestCall;
        var tables = tabulator.Build();
        CheckProgress(tabulator);

        return tables.Select((table, index) => new EvaluatedTable(
            new(table.States),
            table.Rows.Select(rows => new ValueList<Row>(rows)).ToValueList(),
            labelled.Where(label => label.Component == index).Select(label => label.Proposition).Distinct().OrderBy(number => number)
                .Select(proposition => TryLabel(index, proposition, table.States)).OfType<Label>().ToValueList())).ToValueList();
    }

    void CheckProgress(Tabulator tabulator)
    {
        cancellation.ThrowIfCancellationRequested();
        if (tabulator.RowCount > budget.Rows)
            throw new StateBudgetException($"'{reading.Type.Name}' has more than {Budget.Format(budget.Rows)} transitions");
        if (interpreter.Watchdog.Steps + (tabulator.CallCount * Budget.StepsToStartCall) > budget.Steps)
            throw new StateBudgetException($"'{reading.Type.Name}' takes more than {Budget.Format(budget.Steps)} steps to evaluate");
    }

    Label? TryLabel(int component, int proposition, ulong[] states)
    {
        var shape = lowered.Shape.Component(component);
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
                if (interpreter.Watchdog.Steps > budget.Steps
                    || Call.Proposition(instance, proposition, out values[state]).Fault is not null)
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

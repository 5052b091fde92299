using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Evaluation.Translation;
using PiisDsl.Generator.Reading;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Generator.Evaluation;

/// <summary>Builds a model's tables while compiling, by running the shared tabulator on machines that interpret the source.</summary>
internal sealed class TableEvaluator
{
    readonly ModelReading reading;
    readonly CancellationToken cancellation;
    readonly Linker linker;
    readonly InterpretedMachine[] machines;
    readonly List<EndlessCall> endlessCalls = [];
    Func<string?> describeCall = () => null;

    TableEvaluator(ModelReading reading, Compilation compilation, CancellationToken cancellation)
    {
        this.reading = reading;
        this.cancellation = cancellation;
        linker = new Linker(compilation, new Execution(reading.Type), cancellation);
        machines = [.. reading.Components.Select(component => new InterpretedMachine(component, linker, NoteEndless))];
    }

    /// <param name="labelled">The propositions to give labels, by their indexes in the shape. They may repeat.</param>
    public static TableEvaluation Evaluate(
        ModelReading reading,
        IEnumerable<(int Component, int Proposition)> labelled,
        Compilation compilation,
        CancellationToken cancellation)
    {
        var evaluator = new TableEvaluator(reading, compilation, cancellation);
        ValueList<EvaluatedTable>? tables = null;
        Fallback? fallback = null;
        try
        {
            fallback = evaluator.Start();
            tables = fallback is null ? evaluator.Tabulate([.. labelled]) : null;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            var declined = exception switch
            {
                DeclinedException known => known,
                TabulationStoppedException => new DeclinedException(exception.Message, reading.Type.SourceLocation()),
                _ => DeclinedException.Unexpected(reading.Type, exception),
            };
            fallback = new Fallback(declined.Message, declined.Location);
        }

        return new TableEvaluation(tables, fallback, evaluator.endlessCalls, evaluator.linker.Sources);
    }

    /// <summary>Runs the constructors first, so that a bad initial state shows also where an action cannot be evaluated.</summary>
    Fallback? Start()
    {
        if (reading.IsBroken)
            throw new DeclinedException(reading.Type, "has errors");

        for (int index = 0; index < machines.Length; index++)
        {
            var component = reading.Components[index];
            string call = $"new {component.Shape.Name}()";
            describeCall = () => call;
            machines[index].TranslateConstructor();
            try
            {
                new Instance(component.Shape, machines[index]).Reset();
            }
            catch (InvalidModelException invalid)
            {
                string reason = linker.Execution.Jump == Execution.Throw ? $"{call} throws" : invalid.Message;
                return new Fallback(reason, (component.Constructor ?? (ISymbol)component.Type).SourceLocation()) { IsInvalidStart = true };
            }
        }

        return null;
    }

    ValueList<EvaluatedTable> Tabulate(List<(int Component, int Proposition)> labelled)
    {
        var model = new LinkedModel(reading.Shape);
        TranslateRoutines(model);

        var tabulator = new Tabulator(model, machines, Budget.States, CheckProgress);
        describeCall = () => tabulator.LatestCall;
        var tables = tabulator.Build();
        CheckProgress(tabulator);

        return tables.Select((table, index) => new EvaluatedTable(
            new(table.States),
            table.Rows.Select(rows => new ValueList<Row>(rows)).ToValueList(),
            Enumerable.Range(0, reading.Components[index].Propositions.Count).Where(proposition => labelled.Contains((index, proposition)))
                .Select(proposition => TryLabel(index, proposition, table.States)).OfType<Label>().ToValueList())).ToValueList();
    }

    void TranslateRoutines(LinkedModel model)
    {
        var environment = reading.Shape.Environment is null ? null : machines[reading.Shape.EnvironmentIndex].Component;
        for (int component = 0; component < machines.Length; component++)
        {
            var routines = reading.Components[component].Routines;
            for (int index = 0; index < routines.Count; index++)
            {
                var (shape, method, _, _) = routines[index];
                if (Choices.Count(shape.Choices) > Budget.Choices)
                    throw new DeclinedException(method, $"has more than {Budget.Format(Budget.Choices)} combinations of arguments");
                if (model.IsUsed(component, index))
                    machines[component].TranslateRoutine(index, environment);
            }
        }
    }

    void CheckProgress(Tabulator tabulator)
    {
        cancellation.ThrowIfCancellationRequested();
        if (tabulator.RowCount > Budget.Rows)
            throw new DeclinedException(reading.Type, $"has more than {Budget.Format(Budget.Rows)} transitions");
    }

    Label? TryLabel(int component, int proposition, ulong[] states)
    {
        var shape = reading.Shape.Component(component);
        var instance = new Instance(shape, machines[component]);
        describeCall = () => $"{shape.Name}.{shape.Propositions[proposition].Name} in {{ {instance.Layout.Format(instance.State)} }}";
        var values = new long?[states.Length];
        try
        {
            machines[component].TranslateProposition(proposition);
            instance.Reset();
            for (int state = 0; state < states.Length; state++)
            {
                cancellation.ThrowIfCancellationRequested();
                instance.Load(states[state]);
                if (Call.Proposition(instance, proposition, out values[state]).Fault is not null)
                    return null;
            }
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return null;
        }

        return new Label(proposition, new(values));
    }

    void NoteEndless(Location location)
    {
        if (!endlessCalls.Exists(known => known.Location == location))
            endlessCalls.Add(new EndlessCall(describeCall() ?? reading.Type.Name, location));
    }
}

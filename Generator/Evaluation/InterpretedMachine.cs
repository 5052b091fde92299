using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Evaluation.Running;
using PiisDsl.Generator.Evaluation.Translation;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Tables;

namespace PiisDsl.Generator.Evaluation;

/// <summary>Runs the source of a template or environment. A member must be translated before it is called.</summary>
/// <param name="onEndless">Told of the loop or member in which a call is proved to stay forever.</param>
internal sealed class InterpretedMachine(ComponentReading reading, Linker linker, Action<Location> onEndless) : IMachine
{
    readonly Execution execution = linker.Execution;
    readonly Entry?[] guards = new Entry?[reading.Routines.Count];
    readonly Entry?[] bodies = new Entry?[reading.Routines.Count];
    readonly Entry?[] propositions = new Entry?[reading.Propositions.Count];
    Entry? constructor;

    public Component Component { get; } = new(reading.Type, reading.Fields.Select(field => field.Storage), linker.Execution);

    public void TranslateConstructor() => constructor = Entry.For(Translator.DefaultConstructor(reading.Type), Component, null, linker);

    public void TranslateRoutine(int index, Component? environment)
    {
        var routine = reading.Routines[index];
        guards[index] = routine.Guard is null ? null : Entry.For(routine.Guard, Component, environment, linker);
        bodies[index] = Entry.For(routine.Method, Component, environment, linker);
    }

    public void TranslateProposition(int index) => propositions[index] = Entry.For(reading.Propositions[index], Component, null, linker);

    public void Reset()
    {
        for (int field = 0; field < Component.Fields.Length; field++)
            Component.Fields[field].Value = reading.Shape.Fields[field].Domain.IsNullable ? null : 0;
        Call(constructor, []);
    }

    public void Load(long?[] fields)
    {
        for (int field = 0; field < fields.Length; field++)
            Component.Fields[field].Value = fields[field];
    }

    public void Store(long?[] fields)
    {
        for (int field = 0; field < fields.Length; field++)
            fields[field] = Component.Fields[field].Value;
    }

    // There is one environment, and the translated code already refers to its cells.
    public bool Allows(int routine, IMachine? environment, long?[] arguments) =>
        reading.Routines[routine].Guard is null || Call(guards[routine], arguments) == 1;

    public bool Run(int routine, IMachine? environment, long?[] arguments) => Call(bodies[routine], arguments) == 1;

    public long? Read(int proposition) => Call(propositions[proposition], []);

    long? Call(Entry? entry, long?[] arguments)
    {
        long? result;
        try
        {
            execution.Begin();
            result = entry!.Call(arguments);
        }
        catch (Exception exception) when (exception is not TabulationStoppedException)
        {
            // Left alone, a mistake of the evaluator's own would enter the table as a fault of the model.
            throw DeclinedException.Unexpected(reading.Type, exception);
        }

        if (execution.Jump == Execution.Proceed)
            return result;
        if (execution.Jump == Execution.Throw)
            throw new EvaluatedThrowException();
        onEndless(execution.EndlessAt);
        throw new EndlessCallException();
    }
}

/// <summary>Stands for whatever the user's code throws. Running the real method tells what that is.</summary>
internal sealed class EvaluatedThrowException() : Exception("The evaluated code throws.");

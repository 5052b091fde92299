using PiisDsl.Language.Models;
using PiisDsl.Language.Programs.Interpreting;
using PiisDsl.Language.Tables;

namespace PiisDsl.Language.Programs;

/// <summary>
/// One member of a system that runs on a step program. All members share one memory, so a call needs no <c>environment</c>, and sees
/// whatever the other machines were last loaded with. They are for one thread.
/// </summary>
internal sealed class InterpretedMachine(Interpreter interpreter, int member, ComponentShape shape, ComponentEntries entries) : IMachine
{
    readonly int address = interpreter.AddressOf(member);
    readonly bool hasOptionalFields = shape.Fields.FindIndex(field => field.Presence is not null) >= 0;

    /// <summary>One machine for each member.</summary>
    public static IMachine[] CreateAll(StepProgram program, Population population) =>
        CreateAll(new Interpreter(program, population), population);

    public static IMachine[] CreateAll(Interpreter interpreter, Population population)
    {
        var machines = new IMachine[population.Count];
        for (int member = 0; member < machines.Length; member++)
        {
            var entries = interpreter.Program.Components[population.ComponentOf(member)];
            machines[member] = new InterpretedMachine(interpreter, member, population.ShapeOf(member), entries);
        }

        return machines;
    }

    public void Reset()
    {
        // No code sets the field that only keeps the place of a keyed one.
        Load(shape.FirstValues());
        interpreter.Call(member, entries.Constructor ?? throw GaveUpException.NotLowered($"new {shape.Name}"), []);
    }

    public void Load(long?[] fields) => Array.Copy(fields, 0, interpreter.Memory, address, shape.Fields.Count);

    /// <summary>Like a real object, it shows nothing of what an absent field last held.</summary>
    public void Store(long?[] fields)
    {
        Array.Copy(interpreter.Memory, address, fields, 0, shape.Fields.Count);
        if (hasOptionalFields)
            shape.ClearAbsentFields(fields);
    }

    public bool Allows(int routine, IMachine? environment, long?[] arguments) =>
        EntryOf(routine).Guard is not { } guard || interpreter.Call(member, guard, arguments) == 1;

    public bool Run(int routine, IMachine? environment, long?[] arguments) =>
        interpreter.Call(member, EntryOf(routine).Body, arguments) == 1;

    public long? Read(int proposition) =>
        interpreter.Call(member, entries.Propositions[proposition] ?? throw NotLowered(shape.Propositions[proposition].Name), []);

    GaveUpException NotLowered(string name) => GaveUpException.NotLowered($"{shape.Name}.{name}");

    RoutineEntry EntryOf(int routine) => entries.Routines[routine] ?? throw NotLowered(shape.Routines[routine].Name);
}

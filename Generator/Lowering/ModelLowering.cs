using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Lowering.Methods;
using PiisDsl.Generator.Reading;
using PiisDsl.Language;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering;

/// <summary>Lowers the code of a model to a step program. What one entry cannot have does not keep the others from being lowered.</summary>
internal sealed class ModelLowering
{
    readonly ModelReading reading;
    readonly LinkedModel model;
    readonly Linker linker;
    readonly List<Entry> entries = [];
    readonly List<Omission> omissions = [];

    ModelLowering(ModelReading reading, Compilation compilation, CancellationToken cancellation)
    {
        this.reading = reading;
        model = new LinkedModel(reading.Shape);
        linker = new Linker(reading, compilation, cancellation);
    }

    /// <param name="reading">A template or a composition without problems.</param>
    public static LoweredModel Lower(ModelReading reading, Compilation compilation, CancellationToken cancellation) =>
        new ModelLowering(reading, compilation, cancellation).Lower();

    LoweredModel Lower()
    {
        var components = Enumerable.Range(0, reading.Components.Count).Select(LowerComponent).ToValueList();
        var packer = new Packer(linker);
        packer.Pack(entries);
        var program = new StepProgram(packer.RegisterCount, packer.Procedures.ToValueList(), components);
        return new LoweredModel(program, omissions, packer.Members, linker.Loops, linker.Reasons);
    }

    ComponentEntries LowerComponent(int component)
    {
        var (_, _, _, _, propositions, routines) = reading.Components[component];
        return new ComponentEntries(
            Attempt(component, EntryKind.Constructor, 0, () => (int?)Add(Link(MethodLowering.ForConstructor(linker, component)))),
            routines.Select((_, index) => Attempt(component, EntryKind.Routine, index, () => LowerRoutine(component, index))).ToValueList(),
            propositions.Select((proposition, index) => Attempt(
                component, EntryKind.Proposition, index, () => (int?)Add(Link(MethodLowering.ForProposition(linker, component, proposition.Path))))).ToValueList());
    }

    RoutineEntry? LowerRoutine(int component, int index)
    {
        var routine = reading.Components[component].Routines[index];
        if (routine.Shape.Kind != RoutineKind.Initial && !model.IsUsed(component, index))
            return null;
        var guard = routine.Guard is null ? null : Link(MethodLowering.ForRoutine(linker, component, routine, routine.Guard));
        var body = Link(MethodLowering.ForRoutine(linker, component, routine, routine.Method));
        return new RoutineEntry(guard is null ? null : Add(guard), Add(body));
    }

    T? Attempt<T>(int component, EntryKind kind, int index, Func<T?> lower)
    {
        try
        {
            return lower();
        }
        catch (DeclinedException declined)
        {
            omissions.Add(new Omission(component, kind, index, declined));
            return default;
        }
    }

    /// <summary>Lowers and checks all that an entry can call.</summary>
    Entry Link(MethodLowering entry)
    {
        var procedures = linker.LowerFrom([entry]);
        procedures.ForEach(procedure => procedure.CheckConditions());
        var holders = procedures.SelectMany(procedure => procedure.SpillHolders).Distinct();
        var body = InOrder([.. holders.Select(holder => new Store(new Register(holder), Null)), entry.Body]);
        return new Entry(entry.Member, entry.Parameters, body);
    }

    int Add(Entry entry)
    {
        entries.Add(entry);
        return entries.Count - 1;
    }
}

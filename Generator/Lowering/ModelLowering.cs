using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering;

/// <summary>Lowers the code of a model to a step program. What one entry cannot have does not keep the others from being lowered.</summary>
internal sealed class ModelLowering
{
    readonly ModelReading reading;
    readonly TransitionSystem model;
    readonly Linker linker;
    readonly List<Entry> entries = [];
    readonly List<Omission> omissions = [];

    /// <summary>For each routine, the procedures that it can run.</summary>
    readonly List<List<LoweredMethod>> calledByRoutine = [];

    /// <summary>By component, with what its actions of several steps add.</summary>
    readonly ComponentShape[] shapes;

    ModelLowering(ModelReading reading, Compilation compilation, CancellationToken cancellation)
    {
        this.reading = reading;
        model = new TransitionSystem(reading.Shape);
        linker = new Linker(reading, compilation, cancellation);
        shapes = [.. reading.Components.Select(component => component.Shape)];
    }

    /// <param name="reading">A template or a composition without problems.</param>
    public static LoweredModel Lower(ModelReading reading, Compilation compilation, CancellationToken cancellation)
    {
        var lowering = new ModelLowering(reading, compilation, cancellation);
        var lowered = lowering.Lower();

        // Other rules hold where agents refer to each other, and no declaration shows that a method chooses one.
        return !reading.Shape.RefersToAgents && lowering.linker.Suspensions.Exists(suspension => suspension.ChoosesAgents)
            ? Lower(reading with { Shape = reading.Shape with { ChoosesAgents = true } }, compilation, cancellation)
            : lowered;
    }

    LoweredModel Lower()
    {
        var components = Enumerable.Range(0, shapes.Length).Select(LowerComponent).ToValueList();
        var packer = new Packer(linker);
        packer.Pack(entries);
        var program = new StepProgram(packer.RegisterCount, packer.Procedures.ToValueList(), components)
        {
            Marks = linker.Marks.All.ToValueList(),
        };
        var shape = reading.Shape with
        {
            Templates = shapes.Take(reading.Shape.Templates.Count).ToValueList(),
            Environment = reading.Shape.Environment is null ? null : shapes[^1],
        };
        return new LoweredModel(shape, program, [.. omissions, .. FindLostCollections()], packer.Members, linker.Loops, linker.Reasons);
    }

    ComponentEntries LowerComponent(int component)
    {
        int? constructor = null;
        Attempt(component, EntryKind.Constructor, 0, () => constructor = Add(linker.Link(Entries.ForConstructor(linker, component))));

        List<RoutineEntry?> routines = [.. shapes[component].Routines.Select(RoutineEntry? (_) => null)];
        for (int index = 0; index < reading.Components[component].Routines.Count; index++)
            Attempt(component, EntryKind.Routine, index, () => LowerRoutine(component, index, routines));

        var paths = reading.Components[component].PropositionPaths;
        var propositions = new int?[paths.Count];
        for (int index = 0; index < paths.Count; index++)
            Attempt(component, EntryKind.Proposition, index, () => propositions[index] = LowerProposition(component, paths[index]));

        if (constructor is { } entry)
            entries[entry] = entries[entry] with { Body = InOrder([.. IdleStart(component), entries[entry].Body]) };
        return new ComponentEntries(constructor, routines.ToValueList(), new(propositions));
    }

    int LowerProposition(int component, PropositionReading proposition) =>
        Add(linker.Link(Entries.ForProposition(linker, component, proposition.Path)));

    /// <param name="routines">Gets the routine's entry, and more at its end if the routine has several steps.</param>
    void LowerRoutine(int component, int index, List<RoutineEntry?> routines)
    {
        var routine = reading.Components[component].Routines[index];
        if (routine.Shape.Kind != RoutineKind.Initial && !model.IsUsed(component, index))
            return;
        var guard = routine.Guard is null ? null : linker.Link(Entries.ForRoutine(linker, component, routine, routine.Guard));
        var body = linker.Link(Entries.ForRoutine(linker, component, routine, routine.Method));
        calledByRoutine.Add(linker.CalledBy(body.Body));
        if (!routine.HasSeveralSteps)
        {
            routines[index] = new RoutineEntry(guard is null ? null : Add(guard), Add(body));
            return;
        }

        var shape = shapes[component];
        var (fields, steps) = StepSplitter.Split(linker, component, routine, guard, body, shape.Fields.Count);
        var lowered = steps.Select(step => new RoutineEntry(Add(step.Guard), Add(step.Body))).ToList();
        routines[index] = lowered[0];
        routines.AddRange(lowered.Skip(1));
        var declared = shape.Routines.Select((other, position) => position == index ? steps[0].Shape : other);
        shapes[component] = shape with
        {
            Fields = shape.Fields.Concat(fields).ToValueList(),
            Routines = declared.Concat(steps.Skip(1).Select(step => step.Shape)).ToValueList(),
        };
    }

    /// <summary>A new member is in the middle of no action.</summary>
    IEnumerable<Code> IdleStart(int component) => shapes[component].Routines.Select(routine => routine.Place)
        .Where(place => place is { Number: 0 })
        .Select(place => new Store(new Field(linker.MemberOf(component), component, place!.Field), Zero));

    // Code that was not lowered may replace anything, unless it is an async method, which then never runs.
    IEnumerable<Omission> FindLostCollections()
    {
        bool isIncomplete = omissions.Exists(omission =>
            omission.Kind == EntryKind.Routine && !reading.Components[omission.Component].Routines[omission.Index].HasSeveralSteps);
        var replaced = calledByRoutine.SelectMany(routine => routine.Where(procedure => !procedure.Signature.Context.IsCreating)
            .SelectMany(procedure => procedure.Replaced).Select(part => (Routine: routine, Part: part))).ToLookup(each => each.Part.Whole);
        return
            from routine in calledByRoutine
            from held in routine.SelectMany(procedure => procedure.HeldAcrossAwaits)
            where isIncomplete || replaced[held.Key.Whole].Any(other => Disturbs(other.Part, held.Key, other.Routine == routine))
            select new Omission(held.Key.Whole.Component, EntryKind.Routine, -1, held.Value);

        // Nobody starts an action anew while in the middle of it.
        static bool Disturbs(Part replaced, Part held, bool isSameAction) =>
            replaced.MayBe(held) && !(isSameAction && replaced.IsCallers && held.IsCallers);
    }

    void Attempt(int component, EntryKind kind, int index, Action lower)
    {
        try
        {
            lower();
        }
        catch (DeclinedException declined)
        {
            omissions.Add(new Omission(component, kind, index, declined));
        }
    }

    int Add(Entry entry)
    {
        var resets = entry.SpillHolders.Select(holder => new Store(new Register(holder), Null));
        entries.Add(entry with { Body = InOrder([.. resets, entry.Body]) });
        return entries.Count - 1;
    }
}

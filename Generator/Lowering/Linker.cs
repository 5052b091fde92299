using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Generator.Lowering.Translation;
using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>What the procedures of one model share. It lowers each method once for each signature that it is called with.</summary>
internal sealed class Linker(ModelReading model, Compilation compilation, CancellationToken cancellation)
{
    readonly Dictionary<Signature, LoweredMethod> bySignature = [];
    readonly Dictionary<object, RegisterGroup> shared = [];
    readonly Allowance visits = new(model.Type, Limits.Visits, "steps to follow its calls", cancellation);
    int labels = Suspension.Refusal + 1;

    public Allowance Size { get; } = new(model.Type, Limits.ProgramSize, "nodes and registers", cancellation);

    public Allowance Splitting { get; } = new(model.Type, Limits.VisitsOfActions, "steps to follow its loops and awaits", cancellation);

    public ModelReading Model => model;

    public SourceReader Source { get; } = new(model.Type, compilation, cancellation);

    public Layouts Layouts { get; } = new(model, compilation, cancellation);

    public SourceMarks Marks { get; } = new();

    public Registers Registers { get; } = new();

    /// <summary>By the number that an <see cref="Invoke"/> has until the program is packed.</summary>
    public List<LoweredMethod> Procedures { get; } = [];

    /// <summary>The place of each loop, by its site.</summary>
    public List<Location> Loops { get; } = [];

    /// <summary>The first place that gives up for each reason.</summary>
    public Dictionary<string, Location> Reasons { get; } = [];

    public List<Suspension> Suspensions { get; } = [];

    public bool HasActionsOfSeveralSteps => model.Components.Any(component => component.Routines.Any(routine => routine.HasSeveralSteps));

    public int NewLabel() => labels++;

    /// <summary>Registers that every procedure knows by the same key.</summary>
    public RegisterGroup Shared(object key, Layout layout, string? name = null, int sweepDepth = 0)
    {
        if (!shared.TryGetValue(key, out var group))
            shared.Add(key, group = Registers.Add(layout, name, null, sweepDepth));
        return group;
    }

    /// <summary>The caller, or else the environment.</summary>
    public Code MemberOf(int component) => component < model.Shape.Templates.Count ? new Self() : new SharedEnvironment();

    /// <summary>The templates whose agents a reference of this type can point to.</summary>
    public int[] TemplatesOf(ITypeSymbol type) =>
        [.. Enumerable.Range(0, model.Shape.Templates.Count).Where(template => model.Components[template].Type.IsA(type))];

    /// <summary>The procedure for a signature, which <see cref="LowerFrom"/> will fill.</summary>
    public LoweredMethod Find(Signature signature)
    {
        if (!bySignature.TryGetValue(signature, out var procedure))
        {
            int generation = 1 + signature.Arguments.Select(GenerationOf).Append(signature.Enclosing?.Owner.Generation ?? 0).Max();
            procedure = new LoweredMethod(signature, Procedures.Count) { Generation = generation };
            if (Layouts.For(signature.Types).Of(procedure.Method?.ResultType()) is { } layout and not ScalarLayout)
                procedure.Result = Registers.Add(layout, null, procedure, signature.Context.SweepDepth).Storage;
            bySignature.Add(signature, procedure);
            Procedures.Add(procedure);
        }

        return procedure;
    }

    /// <summary>Lowers all that an entry can call, and checks what could not be known before.</summary>
    public Entry Link(LoweredMethod entry)
    {
        var procedures = LowerFrom([entry]);
        foreach (var conditions in procedures.Select(procedure => procedure.Conditions))
        {
            if (conditions.Find(condition => !condition.Holds()).Otherwise is { } complaint)
                throw complaint;
            conditions.Clear();
        }

        foreach (var procedure in procedures)
        {
            procedure.Body = procedure.Revisions.Aggregate(procedure.Body!, (body, revise) => revise(body));
            procedure.Revisions.Clear();
        }

        var holders = procedures.SelectMany(procedure => procedure.SpillHolders).Distinct();
        return new Entry(entry.Member, entry.Parameters, entry.Body!, [.. holders]);
    }

    /// <summary>Lowers all that some code can call, from a queue, so that a long chain of calls needs no deep stack.</summary>
    /// <returns>Those procedures.</returns>
    List<LoweredMethod> LowerFrom(IEnumerable<LoweredMethod> roots)
    {
        List<LoweredMethod> found = [.. roots.Distinct()];
        var seen = new HashSet<LoweredMethod>(found);
        for (int next = 0; next < found.Count; next++)
        {
            MethodTranslation.Run(this, found[next], translation => new MethodBodies(translation).Lower());
            visits.Spend(1 + found[next].Callees.Count);
            found.AddRange(found[next].Callees.Where(seen.Add));
        }

        return found;
    }

    /// <summary>The procedures that some code can call. They must have been lowered.</summary>
    public List<LoweredMethod> CalledBy(Code code) =>
        LowerFrom(Visit(code).OfType<Invoke>().Select(invoke => Procedures[invoke.Procedure]));

    /// <summary>All nodes that some code can run.</summary>
    public IEnumerable<Code> RunBy(Code code) => CalledBy(code).Select(procedure => procedure.Body!).Prepend(code).SelectMany(Visit);

    /// <summary>The condition that some code, just made, writes only the locals of what it calls and the registers made for it.</summary>
    public Func<bool> ChangesNothing(Code code, int firstRegister)
    {
        var keepsToOwnRegisters = KeepsToOwnRegisters(code, firstRegister);
        return () => keepsToOwnRegisters() && !RunBy(code).Any(node => node is Store { Place: Field });
    }

    /// <summary>The same for its writes to registers alone.</summary>
    public Func<bool> KeepsToOwnRegisters(Code code, int firstRegister)
    {
        int endRegister = Registers.Count;
        return () => CalledBy(code) is var called && RunBy(code).OfType<Store>().All(store =>
            store.Place is not Register { Index: var register }
            || (Registers[register].Owner is { } owner
                ? called.Contains(owner) || (register >= firstRegister && register < endRegister)
                : Registers[register].CarriesException));
    }

    /// <summary>Whether some pieces of code write what another reads, but for the locals of what that calls.</summary>
    public bool MayChange(IEnumerable<Code> writers, Code reader)
    {
        var called = CalledBy(reader);
        var read = RunBy(reader).OfType<Load>().Select(load => load.Place).Where(IsVariable).ToList();
        return writers.SelectMany(RunBy).OfType<Store>().Any(store => read.Exists(place => MayMeet(store.Place, place)));

        bool IsVariable(Place place) =>
            place is Field || (Registers[place.Index] is { CarriesException: false } group && !called.Contains(group.Owner!));

        bool MayMeet(Place one, Place other) => (one, other) switch
        {
            (Field first, Field second) => first.Component == second.Component
                && (first.Index == second.Index || first.Offset is not null || second.Offset is not null),
            (Register first, Register second) => Registers.CellsAt(first).Intersect(Registers.CellsAt(second)).Any(),
            _ => false,
        };
    }

    int GenerationOf(Binding? binding) => binding switch
    {
        Known known => Registers.ReadBy(known.Value)?.Owner?.Generation ?? 0,
        Storage { Owner: null, Starts: [var start] } => Registers[start.Index].Owner?.Generation ?? 0,
        Closure closure => Math.Max(closure.Enclosing?.Owner.Generation ?? 0, GenerationOf(closure.Receiver)),
        _ => 0,
    };

    IEnumerable<Code> Visit(Code code)
    {
        foreach (var node in code.SelfAndDescendants())
        {
            visits.Spend(1);
            yield return node;
        }
    }
}

using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Generator.Lowering.Methods;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>What the procedures of one model share. It lowers each method once for each signature that it is called with.</summary>
internal sealed class Linker(ModelReading model, Compilation compilation, CancellationToken cancellation)
{
    readonly Dictionary<Signature, MethodLowering> bySignature = [];
    readonly Dictionary<object, RegisterGroup> shared = [];
    readonly Allowance visits = new(model.Type, Limits.Visits, "steps to follow its calls", cancellation);
    int labels = Suspension.Refusal + 1;

    public Allowance Syntax { get; } = new(model.Type, Limits.SyntaxNodes, "nodes of syntax", cancellation);

    public Allowance Size { get; } = new(model.Type, Limits.ProgramSize, "nodes and registers", cancellation);

    public ModelReading Model => model;

    public CancellationToken Cancellation => cancellation;

    public SourceReader Source { get; } = new(compilation, cancellation);

    public Layouts Layouts { get; } = new(model, compilation);

    public SourceMarks Marks { get; } = new();

    public Registers Registers { get; } = new();

    /// <summary>By the number that an <see cref="Invoke"/> has until the program is packed.</summary>
    public List<MethodLowering> Procedures { get; } = [];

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

    /// <summary>The templates whose agents a reference of this type can point to.</summary>
    public int[] TemplatesOf(ITypeSymbol type) =>
        [.. Enumerable.Range(0, model.Shape.Templates.Count).Where(template => model.Components[template].Type.IsA(type))];

    /// <summary>The procedure for a signature, which <see cref="LowerFrom"/> will fill.</summary>
    public MethodLowering Find(Signature signature)
    {
        if (!bySignature.TryGetValue(signature, out var procedure))
        {
            bySignature.Add(signature, procedure = new MethodLowering(this, signature, Procedures.Count));
            Procedures.Add(procedure);
        }

        return procedure;
    }

    /// <summary>Lowers all that some code can call, from a queue, so that a long chain of calls needs no deep stack.</summary>
    /// <returns>Those procedures.</returns>
    public List<MethodLowering> LowerFrom(IEnumerable<MethodLowering> roots)
    {
        List<MethodLowering> found = [.. roots.Distinct()];
        var seen = new HashSet<MethodLowering>(found);
        for (int next = 0; next < found.Count; next++)
        {
            found[next].Lower();
            visits.Spend(1 + found[next].Callees.Count);
            found.AddRange(found[next].Callees.Where(seen.Add));
        }

        return found;
    }

    /// <summary>The procedures that some code can call. They must have been lowered.</summary>
    public List<MethodLowering> CalledBy(Code code) =>
        LowerFrom(Visit(code).OfType<Invoke>().Select(invoke => Procedures[invoke.Procedure]));

    /// <summary>All nodes that some code can run.</summary>
    public IEnumerable<Code> RunBy(Code code) => CalledBy(code).Select(procedure => procedure.Body).Prepend(code).SelectMany(Visit);

    IEnumerable<Code> Visit(Code code)
    {
        foreach (var node in code.SelfAndDescendants())
        {
            visits.Spend(1);
            yield return node;
        }
    }
}

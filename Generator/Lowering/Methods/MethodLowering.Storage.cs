using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>Finds, reads and writes variables, and holds code to the rules on what it may reach and change.</summary>
internal sealed partial class MethodLowering
{
    /// <summary>The variable that an expression names, or else a temporary one with its value.</summary>
    Storage Locate(IOperation operation) => TryLocate(operation) ?? Stored(Cells(operation), LayoutOf(operation));

    /// <summary>Null, with nothing emitted, if the expression is not a variable.</summary>
    Storage? TryLocate(IOperation operation) => At(operation, () => operation switch
    {
        ILocalReferenceOperation { Local.IsConst: false } local => AsVariable(BindingOf(local.Local)),
        IParameterReferenceOperation parameter => AsVariable(BindingOf(parameter.Parameter)),
        IInstanceReferenceOperation instance => AsVariable(InstanceOf(instance)),
        IConditionalAccessInstanceOperation => AsVariable(accessed.Peek()),
        IDeclarationExpressionOperation declaration => TryLocate(declaration.Expression),
        IDiscardOperation => Temporary(LayoutOf(operation)),
        IFieldReferenceOperation { Instance: { } instance } field => FieldOf(ReceiverOf(instance), instance, field.Field),
        IArrayElementReferenceOperation { Indices: [var index] } element => ElementOf(CollectionOf(element.ArrayReference), index),
        _ => null,
    });

    static Storage? AsVariable(Binding binding) => binding as Storage;

    Storage FieldOf(Binding owner, IOperation instance, IFieldSymbol field)
    {
        var storage = MemberOf(owner, instance.Type!, field);

        // To C#, a foreach variable is a variable, but each of its fields is read-only.
        if (instance is ILocalReferenceOperation { Local: { IsForEach: true, Type.IsValueType: true } })
            return storage with { Access = Access.ReadOnly };
        bool isBeingMade = instance is IInstanceReferenceOperation && field.ContainingType.IsSameAs(Member.ContainingType)
            && Method is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true };
        return isBeingMade ? storage : AsSeenFromOutside(storage, field);
    }

    static Storage AsSeenFromOutside(Storage storage, IFieldSymbol field) =>
        field.IsReadOnly && storage.Access == Access.Writable ? storage with { Access = Access.ReadOnly } : storage;

    /// <summary>The variable behind <c>ref</c>, <c>out</c> or <c>in</c>.</summary>
    Storage Refer(IOperation operation)
    {
        if (operation.Type is { IsReferenceType: true } type && layouts.Of(type) is null)
            throw Uses("a ref to an object", operation);
        var storage = Locate(operation);
        if (storage.Owner is { } owner)
            RequireAgent(owner);
        return storage.Access == Access.Transient ? Stored(Snapshot(storage), storage.Layout) : storage;
    }

    /// <summary>The storage of a field, or of the backing field of a property.</summary>
    /// <param name="isReplaced">An array or queue is about to be put there, so it need not exist yet.</param>
    Storage MemberOf(Binding owner, ITypeSymbol ownerType, ISymbol member, bool isReplaced = false)
    {
        if (owner is Copy copy)
            owner = Stored(copy.Cells, copy.Layout);
        var storage = owner switch
        {
            Storage { Layout: StructLayout structure } whole => Layouts.PartOf(structure.Fields, member) is { } part
                ? whole.Part(part.Layout, part.Offset)
                : null,
            Known agent when ownerType.IsReferenceType => StateOf(agent.Value, ownerType, member),
            _ => null,
        } ?? throw Obstructed(member, "is not part of the state");

        if (storage.Owner is not null && Layouts.HasCollections(storage.Layout))
            NoteCollections(storage, isReplaced);
        return storage;
    }

    Storage? StateOf(Code agent, ITypeSymbol type, ISymbol member)
    {
        Follow(agent);
        var starts = new List<Start>();
        Layout? layout = null;
        foreach (int component in ComponentsOf(agent, type))
        {
            if (Layouts.PartOf(linker.Model.Components[component].Fields, member) is not { } part)
                return null;
            if (!Layouts.AreCongruent(layout ??= part.Layout, part.Layout))
                throw Obstructed(member, "has another length in each template");
            starts.Add(new Start(component, part.Offset));
        }

        layout ??= layouts.OfUnreachable(member.ValueType()!) ?? throw Uses(ValueOfType(member.ValueType()));
        if (layout is not ScalarLayout)
            RequireAgent(agent);
        return new Storage(layout, agent, starts.ToValueList());
    }

    /// <summary>The components that an agent, or the environment, may have.</summary>
    int[] ComponentsOf(Code agent, ITypeSymbol type) => agent switch
    {
        Self => IfOfType(context.Caller, type),
        SharedEnvironment => IfOfType(linker.Model.Shape.EnvironmentIndex, type),
        Number => [],
        _ => [.. linker.TemplatesOf(type).Intersect(linker.TemplatesOf(registers.ReadBy(agent)?.Layout.Type ?? type))],
    };

    // Behind a test of its type that fails, code may take a member for what it is not.
    int[] IfOfType(int component, ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeKind: TypeKind.Class, SpecialType: SpecialType.None } named
        && !linker.Model.Components[component].Type.IsOrInherits(named)
            ? []
            : [component];

    void RequireAgent(Code agent)
    {
        if (!registers.IsNeverNull(agent))
            Emit(ThrowIf(IsNull(agent)));
    }

    /// <summary>Checks that the code may look at this agent.</summary>
    void Follow(Code agent)
    {
        if (registers.IsNamedAgent(agent) || !linker.Model.Shape.RefersToAgents)
            return;
        if (context.Isolation is { } part)
        {
            throw Forbidden(
                ModelProblemKind.ReachesOthers,
                $"follows a reference, but {part} may only compare and copy references; follow it in an async action");
        }

        if (context.IsInChange)
        {
            throw Forbidden(
                ModelProblemKind.BadOthers,
                "follows a reference in a change of Others, where the order of agents would matter; read the value into a local before");
        }
    }

    Code[] Read(Binding binding) => binding switch
    {
        Known known => [known.Value],
        Copy copy => copy.Cells,
        Storage storage when Layouts.HasCollections(storage.Layout) => throw Uses($"a copy of {ValueOfType(storage.Layout.Type)}"),
        Storage { Layout: ScalarLayout } storage => [storage.Load()],
        Storage storage => Snapshot(storage),
        _ => throw Uses("a delegate or Others as a value"),
    };

    /// <summary>Stable cells with what the storage holds now.</summary>
    Code[] Snapshot(Storage storage) => Seal(Stored([.. Enumerable.Range(0, storage.Layout.Width).Select(storage.Load)], storage.Layout));

    /// <summary>Gives the cells of the assignment.</summary>
    Code[] Write(Storage target, Code[] cells)
    {
        if (cells.Length != target.Layout.Width)
            throw Uses(UnboundCode);
        RequireWritable(target);
        if (target.Layout is ScalarLayout)
        {
            var value = target.Starts.Count == 1 ? cells[0] : Pin(cells[0], target.Layout);
            return [target.Store(0, Storable(value))];
        }

        for (int cell = 0; cell < cells.Length; cell++)
            Emit(target.Store(cell, Storable(cells[cell])));
        return cells;
    }

    void Assign(Storage target, params Code[] cells) => Emit(Consume(Write(target, cells), target.Layout));

    void RequireWritable(Storage target)
    {
        if (context.SweepDepth == 0)
            return;
        bool isOwn = target.Owner is { } owner
            ? context.IsInChange && registers.ReadBy(owner) is { Owner: null, SweepDepth: > 0 }
            : target.Starts.All(start => registers[start.Index].SweepDepth == context.SweepDepth);
        if (isOwn)
            return;

        string what = target.Owner is null ? "a captured local" : "a field";
        throw Forbidden(ModelProblemKind.BadOthers, context.IsInChange
            ? $"writes {what} in a change of Others, which may write only its argument; move that out of the ForEach"
            : $"writes {what} in a test of Others, which may change nothing; use ForEach, or move that out of the test");
    }
}

using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>
/// Arrays and queues lie in place, so to put a new one in a field overwrites the old one. That is right only if nothing still holds the
/// old one, which this part makes sure of.
/// </summary>
internal sealed partial class MethodLowering
{
    /// <summary>The members with an array or a queue that the current statement has reached.</summary>
    readonly HashSet<Start> reached = [];

    /// <summary>Those that a local or a loop may hold on to.</summary>
    readonly HashSet<Start> kept = [];

    readonly HashSet<Start> replaced = [];

    public IEnumerable<Start> ReplacedInStep => context.IsConstructor ? [] : replaced;

    /// <summary>Where the member of a component starts that a field lies in.</summary>
    Start WholeOf(Start start) =>
        start with { Index = linker.Model.Components[start.Component].Fields.Last(member => member.Offset <= start.Index).Offset };

    Binding Keep(Binding binding)
    {
        if (binding is Storage { Owner: not null } storage)
            kept.UnionWith(storage.Starts.Select(WholeOf));
        return binding;
    }

    void NoteCollections(Storage member, bool isReplaced)
    {
        reached.UnionWith(member.Starts.Select(WholeOf));
        if (context.IsConstructor && !isReplaced)
            RequireCreated(member);
    }

    /// <summary>In a constructor, whether the member is no longer null.</summary>
    Storage IsCreated(Storage member) => linker.Shared((nameof(IsCreated), member.Starts[0], member.Layout), layouts.Boolean).Storage;

    void RequireCreated(Storage member)
    {
        if (member.Layout is not (ArrayLayout or QueueLayout))
            throw Uses("a struct with an array or a queue");
        Emit(If(Not(IsCreated(member).Load()), GiveUpOn("an array or a queue that is still null")));
    }

    void RequireCollectionsToStay(Invoke call)
    {
        if (reached.Count + kept.Count == 0)
            return;
        Start[] held = [.. reached, .. kept];
        Require(
            () => !linker.CalledBy(call).Exists(callee => callee.replaced.Overlaps(held)), "an array or a queue while a call replaces it");
    }

    Code Replace(ISimpleAssignmentOperation assignment) => At(assignment, () =>
    {
        var (instance, member) = assignment.Target switch
        {
            IFieldReferenceOperation field => (field.Instance, field.Field),
            IPropertyReferenceOperation { Instance: { } owner, Property: var property }
                when property.IsAutoProperty() && property.IsSameAs(StoredIn(property, owner)) => (owner, (ISymbol)property),
            _ => throw Uses("an assignment to a variable that holds an array or a queue"),
        };
        var target = MemberOf(ReceiverOf(instance ?? throw Unsupported(assignment)), instance.Type!, member, isReplaced: true);
        return Scoped(() => Replace(target, assignment.Value));
    });

    void Replace(Storage target, IOperation value)
    {
        if (target.Owner is null)
            throw Uses("a struct with an array or a queue");
        var members = target.Starts.Select(WholeOf).ToList();
        if (kept.Overlaps(members) || (target.Layout is QueueLayout && context.SweepDepth > 0))
            throw Uses("an array or a queue while it is replaced");
        replaced.UnionWith(members);

        var cells = NewCollection(value, target.Layout);
        if (target.Layout is QueueLayout && !context.IsConstructor)
            ForgetSpill(target);
        Assign(target, cells);
        if (context.IsConstructor)
            Emit(IsCreated(target).Store(0, One));
    }

    /// <summary>The cells of an array or a queue that nothing else holds.</summary>
    Code[] NewCollection(IOperation operation, Layout layout) => At(operation, () => (operation, layout) switch
    {
        (_, not (ArrayLayout or QueueLayout)) => [.. Cells(operation).Select(Storable)],
        (IConversionOperation { OperatorMethod: null } conversion, _)
            when conversion.Conversion.IsIdentity || conversion.Operand is ICollectionExpressionOperation or IObjectCreationOperation =>
            NewCollection(conversion.Operand, layout),
        (IObjectCreationOperation { Arguments: [] or [{ Value.ConstantValue.Value: int and >= 0 }], Initializer: null, Type: { } type }, _)
            when type.IsQueue() => Layouts.DefaultOf(layout),
        (ICollectionExpressionOperation { Elements.IsEmpty: true }, QueueLayout) => Layouts.DefaultOf(layout),
        (_, ArrayLayout array) => NewArray(operation, array),
        _ => throw Uses("a queue that is not new and empty"),
    });

    Code[] NewArray(IOperation operation, ArrayLayout layout)
    {
        Code length;
        var cells = Layouts.DefaultOf(layout);
        if (ElementsOf(operation) is { } elements)
        {
            length = new Number(elements.Count);
            Code[] listed = [.. elements.SelectMany(element => NewCollection(element, layout.Element))];
            cells = listed.Length == cells.Length ? listed : cells;
        }
        else if (operation is IArrayCreationOperation { DimensionSizes: [var size] } && !Layouts.HasCollections(layout.Element))
        {
            length = Pinned(size);
        }
        else if (CopiedArray(operation) is { } original && CollectionOf(original) is var from && Layouts.AreCongruent(from.Layout, layout))
        {
            return Layouts.HasCollections(layout.Element) ? throw Uses("a copy of an array of arrays") : Snapshot(from);
        }
        else
        {
            throw Uses("an array that is not plainly new");
        }

        if (Comparing(Relation.NotEqual, length, new Number(layout.Length)) is var differs && differs != Zero)
            Emit(If(differs, GiveUpOn("an array of another length")));
        return cells;
    }

    IOperation? CopiedArray(IOperation operation) => operation switch
    {
        ICollectionExpressionOperation { Elements: [ISpreadOperation { ElementConversion.IsIdentity: true } spread] } => spread.Operand,
        IInvocationOperation { TargetMethod.Name: "ToArray", Arguments: [var all] } call when IsLinq(call.TargetMethod) => all.Value,
        IConversionOperation { Operand: IInvocationOperation { TargetMethod.Name: "Clone", Instance: { } original } }
            when original.Type is IArrayTypeSymbol && original.Type.IsSameAs(operation.Type) => original,
        _ => null,
    };

    static IReadOnlyList<IOperation>? ElementsOf(IOperation operation) => operation switch
    {
        IArrayCreationOperation { Initializer: { } initializer, DimensionSizes.Length: 1 } => initializer.ElementValues,
        ICollectionExpressionOperation list when !list.Elements.OfType<ISpreadOperation>().Any() => list.Elements,
        IInvocationOperation { TargetMethod: { Name: "Empty", ContainingType.SpecialType: SpecialType.System_Array } } => [],
        _ => null,
    };

    /// <summary>A new array of a plain length that only this method and those that it calls can see.</summary>
    Storage? LocalArray(IOperation operation)
    {
        if (CopiedArray(operation) is { } original && operation.Type is IArrayTypeSymbol type)
        {
            return CollectionOf(original) is { Layout: ArrayLayout copied } from && !Layouts.HasCollections(copied.Element)
                ? Stored(
                    [.. Enumerable.Range(0, copied.Width).Select(from.Load)], new ArrayLayout(type, LayoutOf(type.ElementType), copied.Length))
                : null;
        }

        var elementType = (operation.Type as IArrayTypeSymbol)?.ElementType
            ?? (operation.Type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();
        long? length = ElementsOf(operation)?.Count
            ?? (operation is IArrayCreationOperation { DimensionSizes: [var size] } ? (Pinned(size) as Number)?.Value : null);
        if (layouts.Of(elementType) is not { } element || operation.Type!.IsQueue() || length is not { } count || count < 0
            || count * Math.Max(element.Width, 1) > Limits.Width)
        {
            return null;
        }

        var layout = new ArrayLayout(operation.Type!, element, (int)count);
        return Stored(ElementsOf(operation) is null ? Layouts.DefaultOf(layout) : NewArray(operation, layout), layout);
    }

    Storage ElementOf(Storage array, IOperation position)
    {
        if (array.Layout is not ArrayLayout layout)
            throw Unsupported(position);
        var length = new Number(layout.Length);
        var index = position is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd
            ? Pin(Computing(Operator.Subtract, Scalar.Int32, false, length, Value(fromEnd.Operand)), layouts.Integer)
            : Scalar.Of(position.Type) is null ? throw Unsupported(position) : Pinned(position);

        var isOutside = layout.Length == 0
            ? One
            : Either(Comparing(Relation.Less, index, Zero), Comparing(Relation.GreaterOrEqual, index, length));
        Emit(ThrowIf(isOutside));
        return isOutside == One
            ? new Storage(layout.Element, array.Owner, ValueList<Start>.Empty)
            : array.Element(layout.Element, 0, index);
    }
}

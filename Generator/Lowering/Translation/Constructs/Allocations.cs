using PiisDsl.Generator.Lowering.Translation.Library;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>New arrays, queues and objects, in locals and in place of the old ones in fields.</summary>
internal sealed class Allocations(MethodTranslation translation) : Translator(translation)
{
    /// <summary>An assignment with <c>=</c> or <c>??=</c>.</summary>
    public Code Replace(IAssignmentOperation assignment) => Here.At(assignment, () =>
    {
        if (assignment is ISimpleAssignmentOperation && Collections.AsIndexer(assignment.Target) is var (collection, index))
        {
            var (dictionary, key) = Collections.EntryOf(collection, index);
            return Steps.Scoped(() => Dictionaries.Create(dictionary, key, assignment.Value));
        }

        var (instance, member) = assignment.Target switch
        {
            IFieldReferenceOperation field => (field.Instance, field.Field),
            _ when Layouts.IsOwned(assignment.Type) && assignment.Target is not IPropertyReferenceOperation =>
                throw Here.Uses("an assignment to a variable that holds an object"),
            IPropertyReferenceOperation { Instance: { } owner, Property: var property }
                when property.IsAutoProperty() && property.IsSameAs(Properties.StoredIn(property, owner)) => (owner, (ISymbol)property),
            _ => throw Here.Uses("an assignment to a variable that holds an array or a queue"),
        };
        var receiver = Places.ReceiverOf(instance ?? throw Here.Unsupported(assignment));
        var target = Places.MemberOf(receiver, instance.Type!, member, isReplaced: true);
        var replace = Steps.Scoped(() => Replace(target, assignment.Value));
        if (assignment is ISimpleAssignmentOperation)
            return replace;
        return Here.Context.IsCreating ? throw Here.Unsupported(assignment) : If(Nullables.IsPresent(target, null), Nothing, replace);
    });

    public void Replace(Storage target, IOperation value)
    {
        Aliases.NoteReplacement(target);
        if (Layouts.HoldsObjects(target.Layout))
            OwnedObjects.Create(target, value);
        else
            ReplaceCollection(target, value);
        if (Here.Context.IsCreating)
            Steps.Emit(Aliases.IsCreated(target).Store(0, One));
    }

    void ReplaceCollection(Storage target, IOperation value)
    {
        if (target.Owner is null)
            throw Here.Uses("a struct with an array or a queue");
        if (target.Layout is KeyedLayout or ListLayout)
        {
            Collections.Replace(target, value);
            return;
        }

        var cells = NewCollection(value, target.Layout);
        if (target.Layout is QueueLayout && !Here.Context.IsCreating)
            Queues.ForgetSpill(target);
        Steps.Assign(target, cells);
    }

    /// <summary>The cells of an array or a queue that nothing else holds.</summary>
    Code[] NewCollection(IOperation operation, Layout layout) => Here.At(operation, () => (operation, layout) switch
    {
        (_, KeyedLayout or ListLayout) =>
            Collections.IsEmpty(operation) ? Layouts.DefaultOf(layout) : throw Here.Uses("an array of collections with items"),
        (_, not (ArrayLayout or QueueLayout)) => [.. Expressions.Cells(operation).Select(Steps.Storable)],
        (IConversionOperation { OperatorMethod: null } conversion, _)
            when conversion.Conversion.IsIdentity || conversion.Operand is ICollectionExpressionOperation or IObjectCreationOperation =>
            NewCollection(conversion.Operand, layout),
        (IObjectCreationOperation { Arguments: [] or [{ Value.ConstantValue.Value: int and >= 0 }], Initializer: null, Type: { } type }, _)
            when type.IsQueue() => Layouts.DefaultOf(layout),
        (ICollectionExpressionOperation { Elements.IsEmpty: true }, QueueLayout) => Layouts.DefaultOf(layout),
        (_, ArrayLayout array) => NewArray(operation, array),
        _ => throw Here.Uses("a queue that is not new and empty"),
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
            length = Expressions.Pinned(size);
        }
        else if (CopiedArray(operation) is { } original && Objects.CollectionOf(original) is var from
            && Layouts.AreCongruent(from.Layout, layout))
        {
            return Layouts.HasCollections(layout.Element) ? throw Here.Uses("a copy of an array of arrays") : Steps.Snapshot(from);
        }
        else
        {
            throw Here.Uses("an array that is not plainly new");
        }

        if (Comparing(Relation.NotEqual, length, new Number(layout.Length)) is var differs && differs != Zero)
            Steps.Emit(If(differs, Here.GiveUpOn("an array of another length")));
        return cells;
    }

    IOperation? CopiedArray(IOperation operation) => operation switch
    {
        ICollectionExpressionOperation { Elements: [ISpreadOperation { ElementConversion.IsIdentity: true } spread] } => spread.Operand,
        IInvocationOperation { TargetMethod.Name: "ToArray", Arguments: [var all] } call
            when Sequences.IsLinq(call.TargetMethod) => all.Value,
        IConversionOperation { Operand: IInvocationOperation { TargetMethod.Name: "Clone", Instance: { } original } }
            when original.Type is IArrayTypeSymbol && original.Type.IsSameAs(operation.Type) => original,
        _ => null,
    };

    public static IReadOnlyList<IOperation>? ElementsOf(IOperation operation) => operation switch
    {
        IArrayCreationOperation { Initializer: { } initializer, DimensionSizes.Length: 1 } => initializer.ElementValues,
        ICollectionExpressionOperation list when !list.Elements.OfType<ISpreadOperation>().Any() => list.Elements,
        IInvocationOperation { TargetMethod: { Name: "Empty", ContainingType.SpecialType: SpecialType.System_Array } } => [],
        _ => null,
    };

    /// <summary>A new array of a plain length that only this method and those that it calls can see.</summary>
    public Storage? LocalArray(IOperation operation)
    {
        if (CopiedArray(operation) is { } original && operation.Type is IArrayTypeSymbol type)
        {
            return Objects.CollectionOf(original) is { Layout: ArrayLayout copied } from && !Layouts.HasCollections(copied.Element)
                ? Steps.Stored(from.LoadAll(), new ArrayLayout(type, Here.LayoutOf(type.ElementType), copied.Length))
                : null;
        }

        var elementType = (operation.Type as IArrayTypeSymbol)?.ElementType
            ?? (operation.Type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault();
        long? length = ElementsOf(operation)?.Count
            ?? (operation is IArrayCreationOperation { DimensionSizes: [var size] } ? (Expressions.Pinned(size) as Number)?.Value : null);
        if (Layouts.Of(elementType) is not { } element || operation.Type!.CollectionName() is not null || length is not { } count
            || count < 0)
            return null;
        if (count > Limits.Width / Math.Max(element.Width, 1))
            throw Here.Uses(FormattableString.Invariant($"a local array of more than {Limits.Width:N0} values"));

        var layout = new ArrayLayout(operation.Type!, element, (int)count);
        return Steps.Stored(ElementsOf(operation) is null ? Layouts.DefaultOf(layout) : NewArray(operation, layout), layout);
    }
}

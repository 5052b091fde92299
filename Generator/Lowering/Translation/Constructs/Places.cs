using PiisDsl.Generator.Lowering.Translation.Library;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>Finds the registers or fields that an expression names.</summary>
internal sealed class Places(MethodTranslation translation) : Translator(translation)
{
    public Storage VariableOf(IOperation operation) => TryLocate(operation) ?? throw Here.Unsupported(operation);

    /// <summary>Null, with nothing emitted, if the expression is not a variable.</summary>
    public Storage? TryLocate(IOperation operation) => Here.At(operation, () => operation switch
    {
        IDeclarationExpressionOperation declaration => TryLocate(declaration.Expression),
        IDiscardOperation => Steps.Temporary(Here.LayoutOf(operation)),
        IFieldReferenceOperation { Instance: { } instance } field => FieldOf(ReceiverOf(instance), instance, field.Field),
        IArrayElementReferenceOperation { Indices: [var index] } element => ElementOf(Objects.CollectionOf(element.ArrayReference), index),
        _ => Variables.Find(operation) as Storage,
    });

    Storage FieldOf(Binding owner, IOperation instance, IFieldSymbol field)
    {
        var storage = MemberOf(owner, instance.Type!, field);

        // To C#, a foreach variable is a variable, but each of its fields is read-only.
        if (instance is ILocalReferenceOperation { Local: { IsForEach: true, Type.IsValueType: true } })
            return storage with { Access = Access.ReadOnly };
        bool isBeingMade = instance is IInstanceReferenceOperation && field.ContainingType.IsSameAs(Lowered.Member.ContainingType)
            && Constructors.IsUnderWay;
        return isBeingMade ? storage : AsSeenFromOutside(storage, field);
    }

    public static Storage AsSeenFromOutside(Storage storage, IFieldSymbol field) =>
        field.IsReadOnly && storage.Access == Access.Writable ? storage with { Access = Access.ReadOnly } : storage;

    /// <summary>The variable behind <c>ref</c>, <c>out</c> or <c>in</c>.</summary>
    public Storage Refer(IOperation operation)
    {
        if (operation.Type is { IsReferenceType: true } type && Layouts.Of(type) is null)
            throw Here.Uses("a ref to an object", operation.Syntax.GetLocation());
        var storage = TryLocate(operation) ?? Steps.Stored(Expressions.Cells(operation), Here.LayoutOf(operation));
        if (storage.Owner is { } owner)
            Steps.RequireAgent(owner);
        return storage.Access == Access.Transient ? Steps.Stored(Steps.Snapshot(storage), storage.Layout) : storage;
    }

    /// <summary>The storage of a field, or of the backing field of a property.</summary>
    /// <param name="isReplaced">An array or queue is about to be put there, so it need not exist yet.</param>
    public Storage MemberOf(Binding owner, ITypeSymbol ownerType, ISymbol member, bool isReplaced = false)
    {
        owner = Nullables.Dereference(owner);
        if (owner is Copy copy)
            owner = Steps.Stored(copy.Cells, copy.Layout);
        var storage = owner switch
        {
            Storage { Layout: StructLayout structure } whole => Layouts.PartOf(structure.Fields, member) is { } part
                ? whole.Part(part.Layout, part.Offset) with { Access = structure is ObjectLayout ? Access.Writable : whole.Access }
                : null,
            Thrown exception => exception.AnswerTo(member),
            Known agent when ownerType.IsReferenceType => StateOf(agent.Value, ownerType, member),
            _ => null,
        } ?? throw Here.Obstructed(member, "is not part of the state");

        if (Layouts.HasCollections(storage.Layout))
            Aliases.NoteAccess(storage, isReplaced);
        return storage;
    }

    Storage? StateOf(Code agent, ITypeSymbol type, ISymbol member)
    {
        Rules.Follow(agent);
        var starts = new List<Start>();
        Layout? layout = null;
        foreach (int component in Agents.ComponentsOf(agent, type))
        {
            if (Layouts.PartOf(Linker.Model.Components[component].Fields, member) is not { } part)
                return null;
            if (!Layouts.AreCongruent(layout ??= part.Layout, part.Layout))
                throw Here.Obstructed(member, "has another length in each template");
            starts.Add(new Start(component, part.Offset));
        }

        layout ??= Layouts.OfUnreachable(member.ValueType()!) ?? throw Here.UsesValueOf(member.ValueType());
        if (layout is not ScalarLayout)
            Steps.RequireAgent(agent);
        return new Storage(layout, agent, starts.ToValueList());
    }

    Storage ElementOf(Storage array, IOperation position)
    {
        if (array.Layout is not ArrayLayout layout)
            throw Here.Unsupported(position);
        var length = new Number(layout.Length);
        var index = position is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd
            ? Steps.Pin(Minus(length, Expressions.Value(fromEnd.Operand)), Layouts.Integer)
            : Scalar.Of(position.Type) is null ? throw Here.Unsupported(position) : Expressions.Pinned(position);

        var isOutside = layout.Length == 0
            ? One
            : Either(Less(index, Zero), Comparing(Relation.GreaterOrEqual, index, length));
        Steps.Emit(ThrowIf(isOutside));
        return isOutside == One
            ? new Storage(layout.Element, array.Owner, ValueList<Start>.Empty)
            : array.Element(layout.Element, 0, index);
    }

    /// <summary>Evaluates what stands before a dot.</summary>
    public Binding ReceiverOf(IOperation instance) => instance switch
    {
        IInstanceReferenceOperation => Variables.Find(instance) ?? throw Here.Unsupported(instance),
        { Type: { } type } when Objects.IsObject(type) => Objects.Bind(instance),
        _ when Layouts.Of(instance.Type) is ScalarLayout or { Type.IsReferenceType: true } => Expressions.Hold(instance),
        _ => TryLocate(instance) ?? Here.At(instance, () => TryPeekAt(instance)) ?? Expressions.Hold(instance),
    };

    /// <summary>The storage of a value that C# would copy out of an automatic property or a queue.</summary>
    public Storage? TryPeekAt(IOperation operation)
    {
        var storage = operation switch
        {
            IPropertyReferenceOperation { Instance: { } instance } read when Properties.StoredIn(read.Property, instance) is { } member =>
                MemberOf(ReceiverOf(instance), instance.Type!, member),
            IInvocationOperation { TargetMethod.Name: "Peek", Instance: { Type: { } type } instance } when type.IsQueue() =>
                Objects.CollectionOf(instance) is var queue && queue.Layout is QueueLayout ? Queues.HeadOf(queue) : Lists.Peek(queue),
            _ when Collections.AsIndexer(operation) is var (receiver, index)
                && receiver.Type!.Name.EndsWith("Dictionary", StringComparison.Ordinal)
                && Collections.EntryOf(receiver, index) is var (dictionary, key) => Dictionaries.Find(dictionary, key),
            _ => null,
        };
        return storage is null || Layouts.HoldsObjects(storage.Layout) ? storage : storage with { Access = Access.Transient };
    }
}

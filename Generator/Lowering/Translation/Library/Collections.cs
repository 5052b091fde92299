using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>Leads the members of sets, dictionaries and lists to their translators, and makes new ones.</summary>
internal sealed class Collections(MethodTranslation translation) : Translator(translation)
{
    /// <summary>Null for a member that is no more than a query.</summary>
    public Code[]? TryLower(IInvocationOperation call)
    {
        var receiver = call.Instance ?? (call.TargetMethod.IsExtensionMethod ? call.Arguments[0].Value : null);
        if (receiver is not null && Dictionaries.OwnerOf(receiver) is not null)
            return Queries.TryLower(call);
        if (receiver is not { Type: { } type } || !Objects.IsCollection(type) || !Sequences.HasArgumentsInOrder(call))
            return null;

        var collection = Objects.CollectionOf(receiver);
        var own = collection.Layout switch
        {
            KeyedLayout { Value: null } => Sets.TryLower(collection, call),
            KeyedLayout =>
                Dictionaries.TryLower(collection, call.TargetMethod.Name, [.. call.Arguments.Skip(call.Instance is null ? 1 : 0)]),
            ListLayout => Lists.TryLower(collection, call),
            QueueLayout => Queues.TryLower(collection, call),
            _ => null,
        };
        return own ?? Queries.TryLower(call, collection);
    }

    /// <summary>Calls a method that has been passed as a delegate.</summary>
    public Code[]? TryCall(Storage collection, string method, Binding[] arguments) => collection.Layout switch
    {
        KeyedLayout { Value: null } => Sets.TryCall(collection, method, arguments),
        KeyedLayout when method == "ContainsKey" => [Dictionaries.Contains(collection, arguments[0])],
        ListLayout => Lists.TryCall(collection, method, arguments),
        _ => null,
    };

    public Code Count(Storage collection) =>
        collection.Layout is ListLayout ? Lists.Count(collection) : Scans.Count(Sets.KeysOf(collection));

    /// <summary>The receiver and the index of an indexer of a list or a dictionary; null for any other operation.</summary>
    public static (IOperation Receiver, IOperation Index)? AsIndexer(IOperation operation) => operation switch
    {
        IPropertyReferenceOperation { Instance: { Type: { } type } receiver, Arguments: [var index] } when Objects.IsCollection(type) =>
            (receiver, index.Value),
        IImplicitIndexerReferenceOperation { Instance.Type: { } type } fromEnd when type.CollectionName() == "List" =>
            (fromEnd.Instance, fromEnd.Argument),
        _ => null,
    };

    public Target Indexer(IOperation receiver, IOperation index) => Objects.CollectionOf(receiver) switch
    {
        { Layout: KeyedLayout { Value: not null } } dictionary => Dictionaries.Indexer(dictionary, Dictionaries.KeyOf(dictionary, index)),
        { Layout: ListLayout } list => Lists.Indexer(list, Lists.PositionOf(list, receiver, index)),
        _ => throw Here.Unsupported(index.Parent?.Parent ?? index),
    };

    /// <summary>The dictionary and the key of an indexer whose value is a collection or an object.</summary>
    public (Storage Dictionary, Code[] Key) EntryOf(IOperation receiver, IOperation index) =>
        Objects.CollectionOf(receiver) is { Layout: KeyedLayout { Value: not null } } dictionary
            ? (dictionary, Dictionaries.KeyOf(dictionary, index))
            : throw Here.Unsupported(receiver);

    /// <summary>
    /// Puts a new set, dictionary or list in the place of the old one. Its items are worked out first, as they may come from that.
    /// </summary>
    public void Replace(Storage target, IOperation value)
    {
        var (listed, copied) = ContentsOf(value);
        var items = listed.ConvertAll(operands => Array.ConvertAll(operands.Values, Expressions.Hold));
        if (copied.Count > 0 && target.Layout is KeyedLayout { Value: null } && listed.TrueForAll(item => item.Values[0].IsPlainRead()))
            Sets.Assign(target, copied);
        else if (copied.Count > 0)
            throw Here.Uses("a copy of a collection; fill the old one in place");
        else if (target.Layout is ListLayout)
            Lists.Clear(target);
        else
            Steps.Assign(target, Layouts.DefaultOf(target.Layout));

        for (int index = 0; index < items.Count; index++)
        {
            if (items[index] is [var key, var content])
                Put(target, key, content, listed[index].MayOverwrite);
            else
                Steps.Emit(TryCall(target, "Add", items[index])![0]);
        }
    }

    public bool IsEmpty(IOperation creation) => ContentsOf(creation) is ([], []);

    void Put(Storage dictionary, Binding key, Binding value, bool mayOverwrite)
    {
        if (!mayOverwrite)
            Steps.Emit(If(Dictionaries.Contains(dictionary, key), Here.GiveUpOn("a new dictionary that has a key twice")));
        Dictionaries.Put(dictionary, Scans.KeyOf(Steps.Read(key), ((KeyedLayout)dictionary.Layout).Key), Steps.Read(value));
    }

    /// <summary>The items that a new collection lists, and the collections that it copies.</summary>
    (List<Listed> Listed, List<IOperation> Copied) ContentsOf(IOperation creation) => creation switch
    {
        IConversionOperation { OperatorMethod: null } conversion => ContentsOf(conversion.Operand),
        ICollectionExpressionOperation list => (
            [.. list.Elements.Where(element => element is not ISpreadOperation).Select(element => new Listed([element]))],
            [.. list.Elements.OfType<ISpreadOperation>().Select(spread => spread.Operand)]),
        IObjectCreationOperation { Arguments: [] or [{ Value.ConstantValue.Value: int and >= 0 }] } empty
            when empty.Type?.CollectionName() is not null =>
            ([.. (empty.Initializer?.Initializers ?? []).Select(ListedBy)], []),
        IObjectCreationOperation { Arguments: [{ Parameter.Name: "collection" } original], Initializer: null } => ([], [original.Value]),
        IInvocationOperation { TargetMethod.Name: "ToHashSet", Arguments: [var original] } call when Sequences.IsLinq(call.TargetMethod) =>
            ([], [original.Value]),
        _ => throw Here.Uses("a collection that is not plainly new"),
    };

    Listed ListedBy(IOperation initializer) => initializer switch
    {
        IInvocationOperation { Instance: not null } add => new([.. add.Arguments.Select(argument => argument.Value)]),
        ISimpleAssignmentOperation { Target: IPropertyReferenceOperation { Arguments: [var key] } } entry
            when entry.Target.Type?.IsSameAs(entry.Value.Type) == true
            && ((IPropertyReferenceOperation)entry.Target).Property.ContainingType.Name == "Dictionary" =>
            new([key.Value, entry.Value], MayOverwrite: true),
        _ => throw Here.Unsupported(initializer),
    };

    /// <param name="Values">An item, or a key and its value.</param>
    sealed record Listed(IOperation[] Values, bool MayOverwrite = false);
}

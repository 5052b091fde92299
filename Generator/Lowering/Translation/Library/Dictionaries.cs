using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>
/// A dictionary is the set of its keys, and a value for each key. That of a key which it lacks is cleared when the step ends.
/// </summary>
internal sealed class Dictionaries(MethodTranslation translation) : Translator(translation)
{
    static KeyedLayout LayoutOf(Storage dictionary) => (KeyedLayout)dictionary.Layout;

    static bool HoldsCollections(Storage dictionary) => Layouts.HasCollections(LayoutOf(dictionary).Value!);

    /// <summary>The dictionary in <c>dictionary.Keys</c> or <c>dictionary.Values</c>; null for any other operation.</summary>
    public static IOperation? OwnerOf(IOperation operation) =>
        operation is IPropertyReferenceOperation { Property.Name: "Keys" or "Values", Instance: { Type: { } type } owner }
            && Objects.IsCollection(type)
            ? owner
            : null;

    public Storage ValueAt(Storage dictionary, Code[] key) =>
        Scans.Entry(dictionary, LayoutOf(dictionary).Key, key, LayoutOf(dictionary).Value!, cell: 1);

    /// <param name="part">"Keys", "Values", or null for the pairs.</param>
    public Items ItemsOf(Storage dictionary, string? part)
    {
        var (keys, layout) = (Sets.KeysOf(dictionary), LayoutOf(dictionary));
        if (part == "Keys")
            return Sequences.Unordered(Here.LayoutOf(layout.Key.Type), keys);
        var item = part is null
            ? Layouts.PairOf((INamedTypeSymbol)layout.Type) ?? throw Here.Uses("a pair whose value is a collection or an object")
            : layout.Value!;
        var bag = keys with
        {
            AreKeysItems = false,
            Visit = (key, next) => keys.Visit(key, held => next(part is null ? Pair(held, key) : Value(key))),
        };
        return Sequences.Unordered(item, bag);

        Binding Pair(Binding held, Code[] key) => new Copy(item, [.. Steps.Read(held), .. Steps.ReadNow(ValueAt(dictionary, key))]);

        Binding Value(Code[] key) =>
            HoldsCollections(dictionary) ? Reach(dictionary, key) : Steps.Hold(Steps.Read(ValueAt(dictionary, key)), item);
    }

    /// <summary>Null, with nothing emitted, for a method whose meaning is not built in.</summary>
    /// <param name="arguments">Those after the dictionary itself.</param>
    public Code[]? TryLower(Storage dictionary, string method, IReadOnlyList<IArgumentOperation> arguments) => (method, arguments) switch
    {
        ("Clear", []) => [Steps.Scoped(() => Steps.Assign(Removing(dictionary), Layouts.DefaultOf(dictionary.Layout)))],
        ("ContainsKey", [var key]) => [Contains(dictionary, Expressions.Hold(key.Value))],
        ("ContainsValue", [var value]) => [ContainsValue(dictionary, Expressions.Cells(value.Value))],
        ("Remove", [var key]) => [Sets.Remove(Removing(dictionary), Checked(dictionary, KeyOf(dictionary, key.Value)))],
        ("TryGetValue" or "Remove", [var key, var result]) =>
            [TryTake(dictionary, KeyOf(dictionary, key.Value), result.Value, method == "Remove")],
        ("Add" or "TryAdd", [var key, var value]) =>
            [Add(dictionary, KeyOf(dictionary, key.Value), value.Value, mayFail: method == "TryAdd")],
        ("GetValueOrDefault", [var key, ..]) => ValueOr(dictionary, KeyOf(dictionary, key.Value), arguments.ElementAtOrDefault(1)?.Value),
        _ => null,
    };

    public Code Contains(Storage dictionary, Binding key) =>
        Sets.Has(dictionary, Checked(dictionary, Scans.KeyOf(Steps.Read(key), LayoutOf(dictionary).Key))).Load();

    public Code[] KeyOf(Storage dictionary, IOperation key) => Scans.KeyOf(Expressions.Cells(key), LayoutOf(dictionary).Key);

    public Target Indexer(Storage dictionary, Code[] key) => new(
        LayoutOf(dictionary).Value!,
        () => Steps.Read(Find(dictionary, key)),
        cells => Put(dictionary, key, Steps.Pin(cells, LayoutOf(dictionary).Value!)));

    /// <summary>The value of a key, which throws if that is missing.</summary>
    public Storage Find(Storage dictionary, Code[] key)
    {
        Steps.Emit(Exceptions.ThrowIf(
            Not(Sets.Has(dictionary, Checked(dictionary, key)).Load()), "System.Collections.Generic.KeyNotFoundException"));
        return Reach(dictionary, key);
    }

    public Code[] Put(Storage dictionary, Code[] key, Code[] value)
    {
        Steps.Assign(Sets.Has(dictionary, Checked(dictionary, key)), One);
        Steps.Assign(ValueAt(dictionary, key), value);
        return value;
    }

    /// <summary>Gives a key a new collection or object.</summary>
    public void Create(Storage dictionary, Code[] key, IOperation value)
    {
        Allocations.Replace(ValueAt(dictionary, Checked(dictionary, key)), value);
        Steps.Assign(Sets.Has(dictionary, key), One);
    }

    Storage Reach(Storage dictionary, Code[] key)
    {
        var value = ValueAt(dictionary, key);
        if (HoldsCollections(dictionary))
            Aliases.NoteAccess(value, isReplaced: true);
        return value;
    }

    Storage Removing(Storage dictionary)
    {
        Aliases.NoteRemoval(dictionary.Part(LayoutOf(dictionary).Value!, 1));
        return dictionary;
    }

    Code[] Checked(Storage dictionary, Code[] key)
    {
        if (LayoutOf(dictionary).Key is ScalarLayout { Domain: var domain } && (domain.IsReference || domain.IsNullable)
            && !Registers.IsNeverNull(key[0]))
            Steps.Emit(Exceptions.ThrowIf(IsNull(key[0]), "System.ArgumentNullException"));
        return key;
    }

    Code ContainsValue(Storage dictionary, Code[] sought)
    {
        var values = ItemsOf(dictionary, "Values");
        return Scans.Any(values.Bag!.Where(value => Equalities.AreEqual(Steps.Read(value), sought, values.Layout)));
    }

    Code Add(Storage dictionary, Code[] key, IOperation value, bool mayFail)
    {
        bool isNew = HoldsCollections(dictionary);
        if (isNew && value.Descendants().Any(
            part => part is not (IObjectCreationOperation or ICollectionExpressionOperation or IArgumentOperation) && !part.IsPlainRead()))
            throw Here.Uses("a new value that takes more than plain arguments; set it with the indexer");

        var cells = isNew ? [] : Expressions.Cells(value);
        var isTaken = Sets.Has(dictionary, Checked(dictionary, key)).Load();
        var add = isNew ? Steps.Scoped(() => Create(dictionary, key, value)) : Steps.Scoped(() => { Put(dictionary, key, cells); });
        return mayFail ? Both(Not(isTaken), InOrder(add, One)) : InOrder(Exceptions.ThrowIf(isTaken, "System.ArgumentException"), add);
    }

    Code TryTake(Storage dictionary, Code[] key, IOperation result, bool removes)
    {
        var variable = HoldsCollections(dictionary) ? null : Places.Refer(result);
        var isFound = Steps.Pin(Sets.Has(dictionary, Checked(dictionary, key)).Load(), Layouts.Boolean);
        if (variable is not null)
            Steps.Assign(variable, ValueIf(isFound, ValueAt(dictionary, key), Layouts.DefaultOf(variable.Layout)));
        else if (result is IDeclarationExpressionOperation { Expression: ILocalReferenceOperation local })
            Variables.Alias(local.Local, Reach(dictionary, key) with { IsFound = isFound });
        else if (result is not (IDiscardOperation or IDeclarationExpressionOperation { Expression: IDiscardOperation }))
            throw Here.Uses("an assignment to a variable that holds a collection or an object");
        return removes ? Sets.Remove(Removing(dictionary), key) : isFound;
    }

    Code[] ValueOr(Storage dictionary, Code[] key, IOperation? fallback)
    {
        var value = ValueAt(dictionary, key);
        var otherwise = fallback is null ? Layouts.DefaultOf(Here.LayoutOf(value.Layout.Type)) : Expressions.Cells(fallback);
        return ValueIf(Sets.Has(dictionary, Checked(dictionary, key)).Load(), value, otherwise);
    }

    Code[] ValueIf(Code isFound, Storage value, Code[] otherwise) =>
        Steps.Merge(Here.LayoutOf(value.Layout.Type), give => If(isFound, give(() => Steps.Read(value)), give(() => otherwise)));
}

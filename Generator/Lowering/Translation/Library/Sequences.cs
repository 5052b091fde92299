using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <param name="Each">Makes the loop, given the lowering of one round for the stable cells of an item.</param>
internal sealed record Items(Layout Layout, Func<Func<Code[], Code>, Code> Each, bool IsComputed = false)
{
    /// <summary>The same items in no order. For a list, that is its summary.</summary>
    public Bag? Bag { get; init; }

    public bool HasOrder => Bag is null or { IsSummary: true };

    /// <summary>Null unless the items are an array as it is.</summary>
    public int? Length { get; init; }

    /// <summary>The bound that <c>Take</c> has set on their number, if the library still knows of it.</summary>
    public Code? Most { get; init; }

    /// <summary>When the library looks for the last item from the end, and the loop that does so.</summary>
    public (Code When, Func<Func<Code[], Code>, Code> Each)? FromEnd { get; init; }
}

/// <summary>What <c>foreach</c> and queries go through: arrays, collections, and what LINQ makes of them.</summary>
internal sealed class Sequences(MethodTranslation translation) : Translator(translation)
{
    const string InSomeOrder = "depends on the order of a set or a dictionary, which .NET leaves open; "
        + "ask with Any, All, Count, Min or Max, or take the item as a parameter and test it with Contains";

    static readonly string[] OrderedMethods =
    [
        "First", "FirstOrDefault", "Last", "LastOrDefault", "ElementAt", "ElementAtOrDefault", "MinBy", "MaxBy", "Aggregate",
        "ToArray", "ToList",
        "CopyTo", "Reverse", "SkipWhile", "TakeWhile", "Zip", "SequenceEqual", "GetEnumerator",
    ];

    public bool IsLinq(IMethodSymbol method) => !Source.HasSource(method) && method.ContainingType.DottedName() == "System.Linq.Enumerable";

    /// <summary>Evaluates a sequence as far as C# does before it asks for the first item.</summary>
    public Items ItemsOf(IOperation operation) => Here.At(operation, () =>
    {
        if (operation is IConversionOperation conversion && IsView(conversion))
            return ItemsOf(conversion.Operand);
        if (Dictionaries.OwnerOf(operation) is { } dictionary)
            return Dictionaries.ItemsOf(Objects.CollectionOf(dictionary), ((IPropertyReferenceOperation)operation).Property.Name);
        if (operation is not IInvocationOperation call || !IsLinq(call.TargetMethod) || !HasArgumentsInOrder(call))
            return ItemsOf(Objects.CollectionOf(operation));

        return (call.TargetMethod.Name, call.Arguments) switch
        {
            ("Range", [var start, var count]) => Range(Expressions.Pinned(start.Value), Expressions.Pinned(count.Value)),
            ("Where", [var all, var test]) => Where(ItemsOf(all.Value), FunctionOf(test)),
            ("Select", [var all, var selector]) => Select(ItemsOf(all.Value), selector),
            ("Skip" or "Take", [var all, var count]) when Scalar.Of(count.Value.Type) is not null =>
                Part(ItemsOf(all.Value), Expressions.Pinned(count.Value), isTaken: call.TargetMethod.Name == "Take"),
            _ => throw Unknown(call),
        };
    });

    public static bool HasArgumentsInOrder(IInvocationOperation call) =>
        call.Arguments.Select(argument => argument.Parameter?.Ordinal ?? -1).SequenceEqual(Enumerable.Range(0, call.Arguments.Length));

    public Items ItemsOf(Storage collection) => collection.Layout switch
    {
        ArrayLayout array => ItemsOf(collection, array),
        KeyedLayout { Value: null } set => Unordered(Here.LayoutOf(set.Key.Type), Sets.KeysOf(collection)),
        KeyedLayout => Dictionaries.ItemsOf(collection, part: null),
        ListLayout => Lists.ItemsOf(collection),
        _ => Queues.ItemsOf(collection),
    };

    public Items Unordered(Layout item, Bag bag) => new(item, _ => throw Rules.DependsOnOrder(InSomeOrder)) { Bag = bag };

    /// <summary>Runs the user's code for each item.</summary>
    public Code ForEach(Items items, Func<Binding, Code> round) => items.HasOrder
        ? items.Each(item => round(Steps.Hold(item, items.Layout)))
        : Scans.Change(items.Bag!, key => items.Bag!.Visit(key, item => InOrder(Steps.Scoped(() => round(item)), One)));

    /// <summary>The complaint about a library method whose meaning is not built in.</summary>
    public DeclinedException Unknown(IInvocationOperation call)
    {
        var source = (call.Instance ?? call.Arguments.FirstOrDefault()?.Value)?.Unconverted();
        bool isUnordered =
            (source is null ? null : Dictionaries.OwnerOf(source) ?? source)?.Type?.CollectionName() is "HashSet" or "Dictionary";
        return isUnordered && Linker.Model.Shape.HasKeyedFields && OrderedMethods.Contains(call.TargetMethod.Name)
            ? Rules.DependsOnOrder(InSomeOrder)
            : Here.LacksSource(call.TargetMethod);
    }

    bool IsView(IConversionOperation conversion) => Objects.KeepsObject(conversion)
        ? conversion.Operand is IInvocationOperation
        : conversion is { OperatorMethod: null, Conversion.IsImplicit: true } && Dictionaries.OwnerOf(conversion.Operand) is not null;

    Items ItemsOf(Storage collection, ArrayLayout array)
    {
        return new Items(array.Element, round => Walk(round, index => index))
        {
            Length = array.Length,
            FromEnd = array.Type is IArrayTypeSymbol ? new(One, round => Walk(round, Mirrored)) : null,
        };

        Code Mirrored(Code index) => Minus(new Number(array.Length - 1), index);

        Code Walk(Func<Code[], Code> round, Func<Code, Code> position) => array.Length == 0 ? Nothing : Steps.CountUp(
            new Number(array.Length), index => round(Steps.ReadNow(collection.Element(array.Element, 0, position(index)))));
    }

    Items Range(Code start, Code count)
    {
        var last = Computing(Operator.Add, new IntegerType(64, true), false, start, Plus(count, -1));
        Steps.Emit(ThrowIf(Either(Less(count, Zero), Greater(last, new Number(int.MaxValue)))));
        return new Items(Layouts.Integer, round => Steps.CountUp(count, index =>
            round([Steps.Pin(start == Zero ? index : Computing(Operator.Add, Scalar.Int32, false, start, index), Layouts.Integer)])));
    }

    Items Where(Items items, Closure test)
    {
        return new Items(items.Layout, round => items.Each(Filtered(round)), items.IsComputed)
        {
            FromEnd = items.FromEnd is var (when, each) ? new(when, round => each(Filtered(round))) : null,
            Bag = items.Bag?.Where(item => Passes(test, item)),
        };

        Func<Code[], Code> Filtered(Func<Code[], Code> round) =>
            item => If(Passes(test, Steps.Hold(item, items.Layout)), Steps.Scoped(() => round(item)));
    }

    /// <summary>The first so many items, or the rest.</summary>
    Items Part(Items items, Code count, bool isTaken)
    {
        // The library goes straight to the items that are asked for, without computing the others.
        if (items.IsComputed && !isTaken)
            throw Here.Uses("Skip after Select");

        // To skip nothing of a query gives the query itself, and to skip all that it may have gives an empty one.
        var isPositive = Greater(count, Zero);
        var most = isTaken
            ? items.Most is null ? count : If(Less(count, items.Most), count, items.Most)
            : items.Most is null ? null : If(Less(count, items.Most), Rest(items.Most), Zero);
        most = most is null ? null : Steps.Pin(most, Layouts.Integer);
        return items with
        {
            Length = null,
            Bag = items.HasOrder ? null : throw Rules.DependsOnOrder(InSomeOrder),
            Most = most,
            FromEnd = !isTaken && items is { Length: null, FromEnd: var (when, each) } ? new(Both(when, Not(isPositive)), each) : null,
            Each = round =>
            {
                var seen = Steps.Temporary(Layouts.Integer);
                int end = Linker.NewLabel();
                Code isEarly = Less(seen.Load(), count), advance = seen.Store(0, Plus(seen.Load(), 1));
                var stop = If(isEarly, Nothing, new Exit(end));
                var loop = items.Each(item => isTaken
                    ? InOrder(Steps.Scoped(() => round(item)), advance, stop)
                    : If(isEarly, advance, Steps.Scoped(() => round(item))));
                var mayHaveAny = most is null ? One : Greater(most, Zero);
                return If(mayHaveAny, InOrder(seen.Store(0, Zero), isTaken ? new Block(end, loop) : loop));
            },
        };

        Code Rest(Code all) => If(isPositive, Minus(all, count), all);
    }

    public Items Select(Items items, IArgumentOperation argument)
    {
        var selector = FunctionOf(argument);
        var layout = Here.LayoutOf(((INamedTypeSymbol)argument.Parameter!.Type).DelegateInvokeMethod!.ReturnType);
        return new Items(
            layout, round => items.Each(item => round(Ask(selector, Steps.Hold(item, items.Layout), layout))), IsComputed: true)
        {
            Bag = items.Bag is not { } bag
                ? null
                : bag with { AreKeysItems = false, Visit = (key, next) => bag.Visit(key, item => next(Selected(item))) },
        };

        Binding Selected(Binding item) => Steps.Hold(Ask(selector, item, layout), layout);
    }

    public Code Passes(Closure test, Binding item) => Steps.Scoped(() => Ask(test, item, Layouts.Boolean)[0]);

    // The library may leave out calls, or make them in another order.
    Code[] Ask(Closure function, Binding item, Layout resultLayout)
    {
        int firstStep = Steps.Position, firstRegister = Registers.Count;
        var result = Steps.Pin(Exceptions.OutOfReach(() => Calls.Call(function, [item])), resultLayout);
        Here.Require(Linker.ChangesNothing(Steps.EmittedSince(firstStep), firstRegister), "a query whose function changes something");
        return result;
    }

    public Closure FunctionOf(IArgumentOperation argument) =>
        argument.Parameter?.Type is INamedTypeSymbol { DelegateInvokeMethod.Parameters.Length: 1 }
            ? Objects.ClosureOf(argument.Value)
            : throw Here.Unsupported(argument.Value);
}

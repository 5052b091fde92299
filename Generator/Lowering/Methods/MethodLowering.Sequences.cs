using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary><c>foreach</c>, and the methods of LINQ and of <c>Array</c> that go through a sequence.</summary>
internal sealed partial class MethodLowering
{
    bool IsLinq(IMethodSymbol method) => !source.HasSource(method) && method.ContainingType.DottedName() == "System.Linq.Enumerable";

    /// <summary>Evaluates a sequence as far as C# does before it asks for the first item.</summary>
    Items ItemsOf(IOperation operation) => At(operation, () =>
    {
        if (operation is IConversionOperation conversion && KeepsObject(conversion) && conversion.Operand is IInvocationOperation)
            return ItemsOf(conversion.Operand);
        if (operation is not IInvocationOperation call || !IsLinq(call.TargetMethod) || !HasArgumentsInOrder(call))
            return ItemsOf(CollectionOf(operation));

        return (call.TargetMethod.Name, call.Arguments) switch
        {
            ("Range", [var start, var count]) => Range(Pinned(start.Value), Pinned(count.Value)),
            ("Where", [var all, var test]) => Where(ItemsOf(all.Value), FunctionOf(test)),
            ("Select", [var all, var selector]) => Select(ItemsOf(all.Value), selector),
            _ => throw Obstructed(call.TargetMethod, "has no source in this project"),
        };
    });

    static bool HasArgumentsInOrder(IInvocationOperation call) =>
        call.Arguments.Select(argument => argument.Parameter?.Ordinal ?? -1).SequenceEqual(Enumerable.Range(0, call.Arguments.Length));

    Items ItemsOf(Storage collection)
    {
        if (collection.Layout is ArrayLayout array)
        {
            return new Items(array.Element, round => array.Length == 0
                ? Nothing
                : Count(new Number(array.Length), index => round(Pin(Read(collection.Element(array.Element, 0, index)), array.Element))));
        }

        var item = QueueLayoutOf(collection).Item;
        return new Items(item, round => Scoped(() =>
        {
            var count = Pin(collection.Load(), layouts.Integer);
            Emit(If(IsOverfull(collection, count), GiveUpOn(Overfull)));
            return Count(count, index => WithoutChange(collection, count, Scoped(() => round(Pin(Read(ItemOf(collection, index)), item)))));
        }));
    }

    /// <summary>A loop from 0 up to a stable limit.</summary>
    Code Count(Code limit, Func<Code, Code> round)
    {
        var index = Temporary(layouts.Integer);
        int end = linker.NewLabel();
        var step = InOrder(Scoped(() => round(index.Load())), index.Store(0, Plus(index.Load(), 1)));
        var loop = NewLoop(If(Comparing(Relation.Less, index.Load(), limit), step, new Exit(end)));
        return InOrder(index.Store(0, Zero), new Block(end, loop));
    }

    Items Range(Code start, Code count)
    {
        var last = Computing(Operator.Add, new IntegerType(64, true), false, start, Plus(count, -1));
        Emit(ThrowIf(Either(Comparing(Relation.Less, count, Zero), Comparing(Relation.Greater, last, new Number(int.MaxValue)))));
        return new Items(layouts.Integer, round => Count(count, index =>
            round([Pin(start == Zero ? index : Computing(Operator.Add, Scalar.Int32, false, start, index), layouts.Integer)])));
    }

    Items Where(Items items, Closure test) =>
        items with { Each = round => items.Each(item => If(Passes(test, item, items.Layout), Scoped(() => round(item)))) };

    Items Select(Items items, IArgumentOperation argument)
    {
        var selector = FunctionOf(argument);
        var layout = LayoutOf(((INamedTypeSymbol)argument.Parameter!.Type).DelegateInvokeMethod!.ReturnType);
        return new Items(layout, round => items.Each(item => round(Selected(item))), IsComputed: true);

        Code[] Selected(Code[] item) => Pin(Call(selector, [Hold(item, items.Layout)]), layout);
    }

    Code Passes(Closure test, Code[] item, Layout layout) => Scoped(() => Call(test, [Hold(item, layout)])[0]);

    Closure FunctionOf(IArgumentOperation argument) =>
        argument.Parameter?.Type is INamedTypeSymbol { DelegateInvokeMethod.Parameters.Length: 1 }
            ? ClosureOf(argument.Value)
            : throw Unsupported(argument.Value);

    /// <summary>A method that sums up a sequence; null for one whose meaning is not built in.</summary>
    Code[]? Query(IInvocationOperation call)
    {
        string name = call.TargetMethod.Name;
        var rest = call.Arguments.Skip(call.Instance is null ? 1 : 0).Where(argument => !IsDefaultComparer(argument)).ToList();
        bool takesFunction = rest is [{ Parameter.Type.TypeKind: TypeKind.Delegate }];
        bool isKnown = name switch
        {
            "Contains" or "IndexOf" => rest is [{ Parameter.OriginalDefinition.Type: ITypeParameterSymbol }],
            "Any" or "All" or "Count" or "First" or "FirstOrDefault" or "Sum" or "Min" or "Max" => rest is [] || takesFunction,
            "Exists" or "TrueForAll" or "FindIndex" => takesFunction,
            _ => false,
        };
        if (!isKnown || !HasArgumentsInOrder(call))
            return null;

        var items = ItemsOf(call.Instance ?? call.Arguments[0].Value);
        if (name is "Sum" or "Min" or "Max")
            return [Aggregate(call, takesFunction ? Select(items, rest[0]) : items)];

        // The library may answer from the length of the source, without computing an item.
        if (name == "Any" && rest is [] && items.IsComputed)
            throw Unsupported(call);
        return Search(name, items, MatcherFor(items, rest.FirstOrDefault()));
    }

    static bool IsDefaultComparer(IArgumentOperation argument) =>
        argument is { ArgumentKind: ArgumentKind.DefaultValue, Parameter.Type.Name: "IEqualityComparer" };

    Func<Code[], Code> MatcherFor(Items items, IArgumentOperation? argument)
    {
        if (argument is null)
            return _ => One;
        if (argument.Parameter!.Type.TypeKind == TypeKind.Delegate)
        {
            var test = FunctionOf(argument);
            return item => Passes(test, item, items.Layout);
        }

        var layout = LayoutOf(argument.Parameter.Type);
        var sought = Layouts.AreCongruent(layout, items.Layout) ? Cells(argument.Value) : throw Unsupported(argument.Value);
        return item => AreEqual(item, sought, layout);
    }

    Code[] Search(string name, Items items, Func<Code[], Code> matches)
    {
        bool isAll = name is "All" or "TrueForAll";
        var position = Stored([Zero], layouts.Integer);
        var advance = position.Store(0, Plus(position.Load(), 1));
        if (name == "Count")
            return [InOrder(items.Each(item => If(matches(item), advance)), position.Load())];

        var (layout, otherwise) = name switch
        {
            "First" or "FirstOrDefault" => (items.Layout, Layouts.DefaultOf(items.Layout)),
            "IndexOf" or "FindIndex" => (layouts.Integer, [new Number(-1)]),
            _ => (layouts.Boolean, [isAll ? One : Zero]),
        };
        var result = Stored(otherwise, layout);
        int found = linker.NewLabel();
        var search = items.Each(item => name switch
        {
            "First" or "FirstOrDefault" => If(matches(item), Found(item)),
            "IndexOf" or "FindIndex" => If(matches(item), Found(position.Load()), advance),
            _ => isAll ? If(Not(matches(item)), Found(Zero)) : If(matches(item), Found(One)),
        });
        Emit(new Block(found, InOrder(search, name == "First" ? new Throw() : Nothing)));
        return Seal(result);

        Code Found(params Code[] cells) => InOrder(Scoped(() => Assign(result, cells)), new Exit(found));
    }

    Code Aggregate(IInvocationOperation call, Items items)
    {
        if (Scalar.Of(call.Type) is not { IsNullable: false } type || !call.Type.IsSameAs(items.Layout.Type))
            throw Unsupported(call);
        var result = Stored([Zero], items.Layout);
        if (call.TargetMethod.Name == "Sum")
        {
            var sum = items.Each(item => result.Store(0, Computing(Operator.Add, type.Promoted, true, result.Load(), item[0])));
            return InOrder(sum, result.Load());
        }

        var isEmpty = Stored([One], layouts.Boolean);
        var relation = call.TargetMethod.Name == "Min" ? Relation.Less : Relation.Greater;
        var best = items.Each(item => If(
            Either(isEmpty.Load(), Comparing(relation, item[0], result.Load(), type.Integer.IsUnsigned64)),
            InOrder(result.Store(0, item[0]), isEmpty.Store(0, Zero))));
        return InOrder(best, ThrowIf(isEmpty.Load()), result.Load());
    }

    Code[]? ArrayCall(IInvocationOperation call)
    {
        switch (call.TargetMethod.Name, call.Arguments.Length)
        {
            case ("Fill", 2) or ("Clear", 1):
                var arguments = Arguments(call.Arguments);
                if (arguments[0] is not Storage { Layout: ArrayLayout layout } array || Layouts.HasCollections(layout.Element))
                    throw Unsupported(call);
                var cells = arguments is [_, var value] ? Read(value) : Layouts.DefaultOf(layout.Element);
                Assign(array, [.. Enumerable.Repeat(cells, layout.Length).SelectMany(element => element)]);
                return [Nothing];
            default:
                return Query(call);
        }
    }

    Code[]? SequenceEqual(IInvocationOperation call)
    {
        if (call.Arguments.Where(argument => !IsDefaultComparer(argument)).ToList() is not [var first, var second])
            return null;
        Storage left = CollectionOf(first.Value), right = CollectionOf(second.Value);
        if (left.Layout is not ArrayLayout one || right.Layout is not ArrayLayout other || !one.Element.Type.IsSameAs(other.Element.Type))
            throw Unsupported(call);
        return [one.Length != other.Length ? Zero : AllOf([.. Enumerable.Range(0, one.Length).Select(AreEqualAt)])];

        Code AreEqualAt(int index) => Scoped(() => AreEqual(ItemAt(left, index), ItemAt(right, index), one.Element));

        Code[] ItemAt(Storage array, int index) => Read(array.Element(one.Element, 0, new Number(index)));
    }

    /// <param name="Each">Makes the loop, given the lowering of one round for the stable cells of an item.</param>
    sealed record Items(Layout Layout, Func<Func<Code[], Code>, Code> Each, bool IsComputed = false);
}

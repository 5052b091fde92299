using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>The methods of LINQ and of <c>Array</c> that make one value of a sequence.</summary>
internal sealed class Queries(MethodTranslation translation) : Translator(translation)
{
    /// <summary>From this length on, the library may add the elements of an array in the lanes of a vector.</summary>
    const int ShortestSumByLanes = 16;

    /// <summary>A method that sums up a sequence; null for one whose meaning is not built in.</summary>
    /// <param name="receiver">The collection, if that has been evaluated already.</param>
    public Code[]? TryLower(IInvocationOperation call, Storage? receiver = null)
    {
        string name = call.TargetMethod.Name;
        var rest = call.Arguments.Skip(call.Instance is null ? 1 : 0).Where(argument => !IsDefaultComparer(argument)).ToList();
        bool takesFunction = rest is [{ Parameter.Type.TypeKind: TypeKind.Delegate }];
        bool isKnown = name switch
        {
            "Contains" or "IndexOf" => rest is [{ Parameter.OriginalDefinition.Type: ITypeParameterSymbol }],
            "Any" or "All" or "Count" or "First" or "FirstOrDefault" or "Sum" or "Min" or "Max" => rest is [] || takesFunction,
            "Last" or "LastOrDefault" => rest is [],
            "Exists" or "TrueForAll" or "FindIndex" or "Find" => takesFunction,
            _ => false,
        };
        if (!isKnown || !Sequences.HasArgumentsInOrder(call))
            return null;

        var items = receiver is null ? Sequences.ItemsOf(call.Instance ?? call.Arguments[0].Value) : Sequences.ItemsOf(receiver);
        if (name is "Sum" or "Min" or "Max")
        {
            items = takesFunction ? Sequences.Select(items, rest[0]) : items;
            return name == "Sum" ? [Aggregate(call, items)] : UnorderedQueries.Extreme(call, items, () => Aggregate(call, items));
        }

        // The library may answer from the length of the source, without computing an item.
        if (name is "Any" or "Last" or "LastOrDefault" && rest is [] && items.IsComputed)
            throw Here.Unsupported(call);
        var matches = MatcherFor(items, rest.FirstOrDefault());
        name = name == "Find" ? "FirstOrDefault" : name;
        return UnorderedQueries.Search(name, items, matches, () => name is "Last" or "LastOrDefault"
            ? LastOf(items, mustExist: name == "Last")
            : Search(name, items, item => matches(Steps.Hold(item, items.Layout))));
    }

    public static bool IsDefaultComparer(IArgumentOperation argument) =>
        argument is { ArgumentKind: ArgumentKind.DefaultValue, Parameter.Type.Name: "IEqualityComparer" };

    Func<Binding, Code> MatcherFor(Items items, IArgumentOperation? argument)
    {
        if (argument is null)
            return _ => One;
        if (argument.Parameter!.Type.TypeKind == TypeKind.Delegate)
        {
            var test = Sequences.FunctionOf(argument);
            return item => Sequences.Passes(test, item);
        }

        var layout = Here.LayoutOf(argument.Parameter.Type);
        if (!Layouts.AreCongruent(layout, items.Layout))
            throw Here.Unsupported(argument.Value);
        var sought = Expressions.Cells(argument.Value);
        return item => Equalities.AreEqual(Steps.Read(item), sought, layout);
    }

    Code[] Search(string name, Items items, Func<Code[], Code> matches)
    {
        bool isAll = name is "All" or "TrueForAll";
        var position = Steps.Stored([Zero], Layouts.Integer);
        var advance = position.Store(0, Plus(position.Load(), 1));
        if (name == "Count")
            return [InOrder(items.Each(item => If(matches(item), advance)), position.Load())];

        var (layout, otherwise) = name switch
        {
            "First" or "FirstOrDefault" => (items.Layout, Layouts.DefaultOf(items.Layout)),
            "IndexOf" or "FindIndex" => (Layouts.Integer, [new Number(-1)]),
            _ => (Layouts.Boolean, [isAll ? One : Zero]),
        };
        var result = Steps.Stored(otherwise, layout);
        int found = Linker.NewLabel();
        var search = items.Each(item => name switch
        {
            "First" or "FirstOrDefault" => If(matches(item), Found(item)),
            "IndexOf" or "FindIndex" => If(matches(item), Found(position.Load()), advance),
            _ => isAll ? If(Not(matches(item)), Found(Zero)) : If(matches(item), Found(One)),
        });
        Steps.Emit(new Block(found, InOrder(search, name == "First" ? new Throw() : Nothing)));
        return Steps.Seal(result);

        Code Found(params Code[] cells) => InOrder(Steps.Scoped(() => Steps.Assign(result, cells)), new Exit(found));
    }

    Code[] LastOf(Items items, bool mustExist)
    {
        Storage last = Steps.Stored(Layouts.DefaultOf(items.Layout), items.Layout), isEmpty = Steps.Stored([One], Layouts.Boolean);
        int found = Linker.NewLabel();
        var search = items.FromEnd is var (when, each)
            ? If(when, new Block(found, each(item => InOrder(Take(item), new Exit(found)))), items.Each(Take))
            : items.Each(Take);
        Steps.Emit(search);
        Steps.Emit(ThrowIf(mustExist ? isEmpty.Load() : Zero));
        return Steps.Seal(last);

        Code Take(Code[] item) => InOrder(Steps.Scoped(() => Steps.Assign(last, item)), isEmpty.Store(0, Zero));
    }

    Code Aggregate(IInvocationOperation call, Items items)
    {
        if (Scalar.Of(call.Type) is not { IsNullable: false } type || !call.Type.IsSameAs(items.Layout.Type)
            || DomainReader.IsGuid(call.Type))
        {
            throw Here.Unsupported(call);
        }

        var result = Steps.Stored([Zero], items.Layout);
        if (call.TargetMethod.Name == "Sum")
        {
            var sum = items.Each(item => result.Store(0, Computing(Operator.Add, type.Promoted, true, result.Load(), item[0])));
            return InOrder(items.Length >= ShortestSumByLanes ? RequireAnyOrderToFit(items, type.Promoted) : Nothing, sum, result.Load());
        }

        var isEmpty = Steps.Stored([One], Layouts.Boolean);
        var relation = call.TargetMethod.Name == "Min" ? Relation.Less : Relation.Greater;
        var best = items.Each(item => If(
            Either(isEmpty.Load(), Comparing(relation, item[0], result.Load(), type.Integer.IsUnsigned64)),
            InOrder(result.Store(0, item[0]), isEmpty.Store(0, Zero))));
        return InOrder(best, ThrowIf(isEmpty.Load()), result.Load());
    }

    /// <summary>No partial sum overflows, in whatever order, if neither that of the positive items nor that of the others does.</summary>
    Code RequireAnyOrderToFit(Items items, IntegerType type)
    {
        Storage gains = Steps.Stored([Zero], items.Layout), losses = Steps.Stored([Zero], items.Layout);
        return items.Each(item =>
            If(Less(item[0], Zero), Add(losses, item[0], Relation.GreaterOrEqual), Add(gains, item[0], Relation.Less)));

        Code Add(Storage sum, Code item, Relation overflows) => If(
            Comparing(overflows, sum.Store(0, Computing(Operator.Add, type, false, sum.Load(), item)), Zero),
            Here.GiveUpOn("a Sum that may overflow, depending on the order in which the processor adds"));
    }
}

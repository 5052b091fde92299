using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>An index into a list.</summary>
/// <param name="Index">Stable code. Unless the end is unknown, a summary does not read it.</param>
internal sealed record Position(Code Index, End End);

/// <summary>A list, or a queue without a capacity, is its count and an item for each position. Each operation also has a summary.</summary>
internal sealed class Lists(MethodTranslation translation) : Translator(translation)
{
    const string OutOfRange = "System.ArgumentOutOfRangeException";
    const string IsEmpty = "System.InvalidOperationException";

    static readonly Position Front = new(Zero, End.Front);

    static ListLayout LayoutOf(Storage list) => (ListLayout)list.Layout;

    /// <summary>Null, with nothing emitted, for a method that is no more than a query.</summary>
    public Code[]? TryLower(Storage list, IInvocationOperation call) => (call.TargetMethod.Name, call.Arguments) switch
    {
        ("Add" or "Enqueue" or "Remove" or "Contains" or "Clear", _) =>
            TryCall(list, call.TargetMethod.Name, Calls.Arguments(call.Arguments)),
        ("Insert", [var index, var item]) =>
            [Steps.Scoped(() => Insert(list, Expressions.Pinned(index.Value), Expressions.Cells(item.Value)))],
        ("RemoveAt", [var index]) =>
            [Steps.Scoped(() => { Take(list, Checked(list, PositionOf(list, call.Instance!, index.Value)), removes: true); })],
        ("RemoveAll", [var test]) => [RemoveAll(list, Sequences.FunctionOf(test))],
        ("ForEach", [var action]) when Objects.ClosureOf(action.Value) is var change =>
            [Sequences.ForEach(ItemsOf(list), item => Calls.Call(change, [item])[0])],
        ("Dequeue" or "Peek", []) => TakeHead(list, removes: call.TargetMethod.Name == "Dequeue"),
        ("TryDequeue" or "TryPeek", [var result]) =>
            [TryTakeHead(list, Places.Refer(result.Value), call.TargetMethod.Name == "TryDequeue")],
        _ => null,
    };

    public Code[]? TryCall(Storage list, string method, Binding[] arguments) => (method, arguments) switch
    {
        ("Add" or "Enqueue", [var item]) =>
            [Steps.Scoped(() => Insert(list, new Position(CountOf(list).Load(), End.Back), Steps.Read(item)))],
        ("Remove" or "Contains", [var item]) => [Find(list, Steps.Read(item), removes: method == "Remove")],
        ("Clear", []) => [Steps.Scoped(() => Clear(list))],
        _ => null,
    };

    public void Clear(Storage list)
    {
        Rules.RequireWritable(CountOf(list));
        Steps.Assign(list, Layouts.DefaultOf(list.Layout));
    }

    public Storage Peek(Storage list) => Steps.Stored(TakeHead(list, removes: false), Here.LayoutOf(LayoutOf(list).Item.Type));

    public Code Count(Storage list) => Forms(list, summary: () => ListSummary.Count(list), exact: () => list.Load());

    public Items ItemsOf(Storage list)
    {
        var layout = Here.LayoutOf(LayoutOf(list).Item.Type);
        return new Items(layout, round => Steps.Scoped(() => Each(list, layout, round)))
        {
            Bag = LayoutOf(list).Key is null ? null : ListSummary.ItemsOf(list),
            FromEnd = list.Layout.Type.IsQueue()
                ? null
                : new(One, round => Steps.Scoped(() => Each(list, layout, round, isBackward: true))),
        };
    }

    /// <param name="receiver">The expression for the list.</param>
    public Position PositionOf(Storage list, IOperation receiver, IOperation index) => index switch
    {
        IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat, Operand.ConstantValue.Value: 1 } => Last(list),
        IBinaryOperation { OperatorKind: BinaryOperatorKind.Subtract, RightOperand.ConstantValue.Value: 1 } difference
            when IsCountOf(receiver, difference.LeftOperand) => Last(list),
        IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } fromEnd when Expressions.Pinned(fromEnd.Operand) is var distance =>
            At(Steps.Pin(Minus(Count(list), distance), Layouts.Integer)),
        _ => Scalar.Of(index.Type) is null ? throw Here.Unsupported(index) : At(Expressions.Pinned(index)),
    };

    public Target Indexer(Storage list, Position position) => new(
        Here.LayoutOf(LayoutOf(list).Item.Type),
        () => Take(list, Checked(list, position), removes: false),
        cells => Set(list, position, Steps.Pin(cells, LayoutOf(list).Item)));

    /// <summary>For a formula: goes on with the item at an index, or gives null.</summary>
    public Code LookUp(Storage list, Code index, Func<Binding, Code> next)
    {
        return If(
            Equal(index, Zero),
            If(Equal(list.Load(), Zero), Null, Next(Front)),
            If(Both(Greater(index, Zero), Less(index, Count(list))), Next(At(index)), Null));

        Code Next(Position position) => Steps.Scoped(() => next(Steps.Hold(Take(list, position, removes: false), LayoutOf(list).Item)));
    }

    static bool IsCountOf(IOperation list, IOperation operation) =>
        operation is IPropertyReferenceOperation { Property.Name: "Count", Instance: { } counted }
        && list.IsPlainRead()
        && counted.Syntax.IsEquivalentTo(list.Syntax, topLevel: false);

    static Position At(Code index) => new(index, index is Number { Value: 0 } ? End.Front : End.Unknown);

    Position Last(Storage list) => new(Steps.Pin(Minus(list.Load(), One), Layouts.Integer), End.Back);

    Storage CountOf(Storage list) => list.Part(Layouts.Integer, 0) with { Access = Access.Writable };

    Storage ItemAt(Storage list, Code index) =>
        Scans.Entry(list, Layouts.Integer, [Steps.Pin(index, Layouts.Integer)], LayoutOf(list).Item, cell: 1);

    Code Forms(Storage list, Func<Code> summary, Func<Code> exact) =>
        LayoutOf(list).Key is null ? Steps.Scoped(exact) : If(new IsSummary(), Steps.Scoped(summary), Steps.Scoped(exact));

    void EmitForms(Storage list, Action summary, Action exact) =>
        Steps.Emit(Forms(list, () => Steps.Scoped(summary), () => Steps.Scoped(exact)));

    Position Checked(Storage list, Position position)
    {
        var isOutside = Forms(list, summary: () => position.End == End.Unknown ? IsOutside() : Equal(list.Load(), Zero), exact: IsOutside);
        Steps.Emit(Exceptions.ThrowIf(isOutside, OutOfRange));
        return position;

        Code IsOutside() => Either(Less(position.Index, Zero), Not(Less(position.Index, Count(list))));
    }

    void Insert(Storage list, Code index, Code[] item)
    {
        Steps.Emit(
            Exceptions.ThrowIf(index is Number { Value: 0 } ? Zero : Either(Less(index, Zero), Greater(index, Count(list))), OutOfRange));
        Insert(list, At(index), item);
    }

    void Insert(Storage list, Position position, Code[] item) => EmitForms(
        list,
        summary: () => ListSummary.Add(list, ListSummary.KeyOf(list, item), position.End),
        exact: () =>
        {
            Code count = Steps.Pin(list.Load(), Layouts.Integer), index = Steps.Pin(position.Index, Layouts.Integer);
            Steps.Emit(
                Steps.CountUp(Steps.Pin(Minus(count, index), Layouts.Integer), moved => Move(list, Plus(Minus(count, moved), -1), by: 1)));
            Steps.Assign(CountOf(list), Plus(count, 1));
            Steps.Assign(ItemAt(list, index), item);
        });

    Code Move(Storage list, Code index, int by) =>
        Steps.Scoped(() => Steps.Assign(ItemAt(list, Plus(index, by)), ItemAt(list, index).LoadAll()));

    void RemoveAt(Storage list, Code index)
    {
        var behind = Steps.Pin(Minus(list.Load(), Plus(index, 1)), Layouts.Integer);
        Steps.Assign(CountOf(list), Minus(list.Load(), One));
        Steps.Emit(Steps.CountUp(behind, moved => Move(list, Computing(Operator.Add, Scalar.Int32, false, Plus(index, 1), moved), by: -1)));
    }

    /// <summary>The item at a position that the list has.</summary>
    Code[] Take(Storage list, Position position, bool removes)
    {
        var item = Steps.Temporary(Here.LayoutOf(LayoutOf(list).Item.Type));
        EmitForms(
            list,
            summary: () =>
            {
                var key = ListSummary.Pick(ListSummary.ItemsOf(list), position.End);
                Steps.Assign(item, Steps.Read(Scans.ValueOf(key, LayoutOf(list).Key!)));
                if (removes)
                    ListSummary.Remove(list, key);
            },
            exact: () =>
            {
                Steps.Assign(item, ItemAt(list, position.Index).LoadAll());
                if (removes)
                    RemoveAt(list, position.Index);
            });
        return Steps.Seal(item);
    }

    Code[] TakeHead(Storage list, bool removes)
    {
        Steps.Emit(Exceptions.ThrowIf(Equal(list.Load(), Zero), IsEmpty));
        return Take(list, Front, removes);
    }

    Code TryTakeHead(Storage list, Storage result, bool removes) => If(
        Equal(list.Load(), Zero),
        InOrder(Steps.Scoped(() => Steps.Assign(result, Layouts.DefaultOf(result.Layout))), Zero),
        InOrder(Steps.Scoped(() => Steps.Assign(result, Take(list, Front, removes))), One));

    // To an enumerator this is a change, and taking the old item out first lets a loop see that.
    Code[] Set(Storage list, Position position, Code[] item)
    {
        EmitForms(list, summary: () => Steps.Emit(Here.GiveUpOn("an assignment to an item of a list of any length")), exact: () => { });
        Take(list, Checked(list, position), removes: true);
        Insert(list, position, item);
        return item;
    }

    Code Find(Storage list, Code[] sought, bool removes) => Forms(
        list,
        summary: () =>
        {
            var key = ListSummary.KeyOf(list, sought);
            return Both(
                ListSummary.ItemsOf(list).Has(key), InOrder(removes ? Steps.Scoped(() => ListSummary.Remove(list, key)) : Nothing, One));
        },
        exact: () =>
        {
            var (isFound, found) = (Steps.Stored([Zero], Layouts.Boolean), Linker.NewLabel());
            var search = Steps.CountUp(Steps.Pin(list.Load(), Layouts.Integer), index => If(
                Equalities.AreEqual(Steps.ReadNow(ItemAt(list, index)), sought, LayoutOf(list).Item),
                InOrder(removes ? Steps.Scoped(() => RemoveAt(list, index)) : Nothing, isFound.Store(0, One), new Exit(found))));
            return InOrder(new Block(found, search), isFound.Load());
        });

    Code RemoveAll(Storage list, Closure test) => Forms(
        list,
        summary: () => Here.GiveUpOn("RemoveAll on a list of any length"),
        exact: () =>
        {
            // The real list moves the items that stay as it goes, too.
            var (count, kept) = (Steps.Pin(list.Load(), Layouts.Integer), Steps.Stored([Zero], Layouts.Integer));
            var loop = Steps.CountUp(count, index =>
            {
                var item = Steps.ReadNow(ItemAt(list, index));
                var keep = Steps.Scoped(() => Steps.Assign(ItemAt(list, kept.Load()), item));
                return If(
                    Not(Sequences.Passes(test, Steps.Hold(item, LayoutOf(list).Item))), InOrder(keep, kept.Store(0, Plus(kept.Load(), 1))));
            });
            Steps.Emit(loop);
            Steps.Assign(CountOf(list), kept.Load());
            return Minus(count, kept.Load());
        });

    Code Each(Storage list, Layout layout, Func<Code[], Code> lowerRound, bool isBackward = false)
    {
        int firstRegister = Registers.Count;
        var item = Steps.Temporary(layout);
        var round = Steps.Scoped(() => lowerRound(Steps.Seal(item)));
        return Forms(list, summary: () => ListSummary.Each(list, item, round, firstRegister), exact: () =>
        {
            var count = Steps.Pin(list.Load(), Layouts.Integer);
            return Steps.CountUp(count, index =>
            {
                Steps.Assign(item, ItemAt(list, isBackward ? Plus(Minus(count, index), -1) : index).LoadAll());
                return Queues.WithoutChange(list, count, round);
            });
        });
    }
}

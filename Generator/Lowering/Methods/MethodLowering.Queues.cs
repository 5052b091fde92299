using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

/// <summary>
/// A queue is its count and its items from the head. Its capacity counts only when the step ends, so the count may exceed it. One item
/// too many waits in spill registers. Any more are lost, and code that would need them gives up.
/// </summary>
internal sealed partial class MethodLowering
{
    const string Overfull = "a queue that holds more than its capacity";

    /// <summary>The registers that say whose queue has spilled, of those that this procedure reads. A step starts with them null.</summary>
    public HashSet<int> SpillHolders { get; } = [];

    static QueueLayout QueueLayoutOf(Storage queue) => (QueueLayout)queue.Layout;

    static Storage ItemOf(Storage queue, Code index) => queue.Element(QueueLayoutOf(queue).Item, 1, index);

    static Code IsOverfull(Storage queue, Code count) => Comparing(Relation.Greater, count, new Number(QueueLayoutOf(queue).Capacity));

    Storage CountOf(Storage queue) => queue.Part(layouts.Integer, 0);

    Code[]? QueueCall(IInvocationOperation call)
    {
        if (call.TargetMethod.Name is not ("Enqueue" or "Dequeue" or "Peek" or "TryDequeue" or "TryPeek" or "Clear"))
            return null;
        var queue = CollectionOf(call.Instance!);
        if (Layouts.HasCollections(QueueLayoutOf(queue).Item))
            throw Uses("a queue of arrays or queues");

        var arguments = Arguments(call.Arguments);
        return call.TargetMethod.Name switch
        {
            "Enqueue" => [Scoped(() => Enqueue(queue, Read(arguments[0])))],
            "Dequeue" => Dequeue(queue),
            "Peek" => Read(HeadOf(queue)),
            "TryDequeue" => [TryTake(queue, (Storage)arguments[0], () => Dequeue(queue))],
            "TryPeek" => [TryTake(queue, (Storage)arguments[0], () => Read(ItemOf(queue, Zero)))],
            _ => [Scoped(() => Clear(queue))],
        };
    }

    Storage HeadOf(Storage queue)
    {
        Emit(ThrowIf(Comparing(Relation.Equal, queue.Load(), Zero)));
        return ItemOf(queue, Zero);
    }

    Code TryTake(Storage queue, Storage result, Func<Code[]> take) => If(
        Comparing(Relation.Equal, queue.Load(), Zero),
        InOrder(Scoped(() => Assign(result, Layouts.DefaultOf(result.Layout))), Zero),
        InOrder(Scoped(() => Assign(result, take())), One));

    void Enqueue(Storage queue, Code[] item)
    {
        var count = Pin(queue.Load(), layouts.Integer);
        var capacity = new Number(QueueLayoutOf(queue).Capacity);
        var spill = SpillOf(queue) is var (holder, waiting)
            ? Scoped(() =>
            {
                Assign(holder, queue.Owner is SharedEnvironment ? One : queue.Owner!);
                Assign(waiting, item);
            })
            : Nothing;
        var append = Scoped(() => Assign(ItemOf(queue, count), item));
        Emit(If(Comparing(Relation.Less, count, capacity), append, If(Comparing(Relation.Equal, count, capacity), spill)));
        Assign(CountOf(queue), Plus(count, 1));
    }

    Code[] Dequeue(Storage queue)
    {
        int capacity = QueueLayoutOf(queue).Capacity;
        var head = Snapshot(HeadOf(queue));
        RequireWritable(queue);
        for (int cell = 1; cell + head.Length < queue.Layout.Width; cell++)
            Emit(queue.Store(cell, queue.Load(cell + head.Length)));

        Code refill = GiveUpOn(Overfull);
        if (SpillOf(queue) is var (holder, waiting))
        {
            SpillHolders.Add(holder.Starts[0].Index);
            var isOurs = queue.Owner is SharedEnvironment ? IsNotNull(holder.Load()) : Same(holder.Load(), queue.Owner!);
            var take = Scoped(() =>
            {
                Assign(ItemOf(queue, new Number(capacity - 1)), Read(waiting));
                Assign(holder, Null);
            });
            refill = If(Both(Comparing(Relation.Equal, queue.Load(), new Number(capacity + 1)), isOurs), take, refill);
        }

        Emit(If(IsOverfull(queue, queue.Load()), refill));
        Assign(CountOf(queue), Computing(Operator.Subtract, Scalar.Int32, false, queue.Load(), One));
        return head;
    }

    void Clear(Storage queue)
    {
        ForgetSpill(queue);
        Assign(CountOf(queue), Zero);
    }

    void ForgetSpill(Storage queue) => Emit(If(
        IsOverfull(queue, queue.Load()), SpillOf(queue) is var (holder, _) ? holder.Store(0, Null) : GiveUpOn(Overfull)));

    // The rounds of a sweep may share no register, and one set of registers cannot tell apart the queues of an array.
    (Storage Holder, Storage Item)? SpillOf(Storage queue)
    {
        var paths = queue.Starts.Select(start => linker.Model.Shape.Component(start.Component).Fields[start.Index].Name).Distinct();
        if (context.SweepDepth > 0 || context.IsConstructor || queue.Offset is not null || paths.ToList() is not [var path])
            return null;

        // A reference may lead to this queue in any template that inherits it.
        var item = LayoutOf(QueueLayoutOf(queue).Item.Type);
        var key = (path, item, queue.Owner is SharedEnvironment);
        return (linker.Shared(("holder", key), layouts.AnyNumber).Storage, linker.Shared(("spill", key), item).Storage);
    }

    /// <summary>An enumerator throws once its queue has changed. The count shows a change, unless it goes both up and down.</summary>
    Code WithoutChange(Storage queue, Code count, Code round)
    {
        Require(
            () => linker.RunBy(round).OfType<Store>().Where(MayWriteCount).GroupBy(IsIncrement).Count() < 2,
            "a queue that it both fills and empties while going through it");
        conditions.Add((
            () => !linker.RunBy(round).Any(code => Suspension.IndexOf(code) is not null),
            BadAwait("awaits in a foreach over a queue, which other steps may change; take the items out one by one")));
        var hasChanged = Comparing(Relation.NotEqual, queue.Load(), count);
        return InOrder(round, If(hasChanged, GiveUpOn("a queue that changes while it goes through it")));

        static bool IsIncrement(Store store) => store.Value is Compute { Operator: Operator.Add };

        bool MayWriteCount(Store store) => store.Place is Field field && queue.Starts.Any(start => start.Component == field.Component
            && (queue.Offset is null && field.Offset is null
                ? start.Index == field.Index
                : WholeOf(start) == WholeOf(new Start(field.Component, field.Index))));
    }
}

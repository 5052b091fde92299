using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>
/// A queue is its count and its items from the head. Its capacity counts only when the step ends, so the count may exceed it. One item too
/// many waits in spill registers. Any more are lost, and code that would need them gives up.
/// </summary>
internal sealed class Queues(MethodTranslation translation) : Translator(translation)
{
    const string Overfull = "a queue that holds more than its capacity";

    static QueueLayout LayoutOf(Storage queue) => (QueueLayout)queue.Layout;

    static Storage ItemOf(Storage queue, Code index) => queue.Element(LayoutOf(queue).Item, 1, index);

    static Code IsOverfull(Storage queue, Code count) => Greater(count, new Number(LayoutOf(queue).Capacity));

    Storage CountOf(Storage queue) => queue.Part(Layouts.Integer, 0);

    public Code[]? TryLower(Storage queue, IInvocationOperation call)
    {
        if (call.TargetMethod.Name is not ("Enqueue" or "Dequeue" or "Peek" or "TryDequeue" or "TryPeek" or "Clear"))
            return null;
        if (Layouts.HasCollections(LayoutOf(queue).Item))
            throw Here.Uses("a queue of arrays or queues");

        var arguments = Calls.Arguments(call.Arguments);
        return call.TargetMethod.Name switch
        {
            "Enqueue" => [Steps.Scoped(() => Enqueue(queue, Steps.Read(arguments[0])))],
            "Dequeue" => Dequeue(queue),
            "Peek" => Steps.Read(HeadOf(queue)),
            "TryDequeue" => [TryTake(queue, (Storage)arguments[0], () => Dequeue(queue))],
            "TryPeek" => [TryTake(queue, (Storage)arguments[0], () => Steps.Read(ItemOf(queue, Zero)))],
            _ => [Steps.Scoped(() => Clear(queue))],
        };
    }

    public Storage HeadOf(Storage queue)
    {
        Steps.Emit(Exceptions.ThrowIf(Equal(queue.Load(), Zero), "System.InvalidOperationException"));
        return ItemOf(queue, Zero);
    }

    Code TryTake(Storage queue, Storage result, Func<Code[]> take) => If(
        Equal(queue.Load(), Zero),
        InOrder(Steps.Scoped(() => Steps.Assign(result, Layouts.DefaultOf(result.Layout))), Zero),
        InOrder(Steps.Scoped(() => Steps.Assign(result, take())), One));

    void Enqueue(Storage queue, Code[] item)
    {
        var count = Steps.Pin(queue.Load(), Layouts.Integer);
        var capacity = new Number(LayoutOf(queue).Capacity);
        var spill = SpillOf(queue) is var (holder, waiting)
            ? Steps.Scoped(() =>
            {
                Steps.Assign(holder, queue.Owner is SharedEnvironment ? One : queue.Owner!);
                Steps.Assign(waiting, item);
            })
            : Nothing;
        var append = Steps.Scoped(() => Steps.Assign(ItemOf(queue, count), item));
        Steps.Emit(If(Less(count, capacity), append, If(Equal(count, capacity), spill)));
        Steps.Assign(CountOf(queue), Plus(count, 1));
    }

    Code[] Dequeue(Storage queue)
    {
        int capacity = LayoutOf(queue).Capacity;
        var head = Steps.Snapshot(HeadOf(queue));
        Rules.RequireWritable(queue);
        for (int cell = 1; cell + head.Length < queue.Layout.Width; cell++)
            Steps.Emit(queue.Store(cell, queue.Load(cell + head.Length)));

        Code refill = Here.GiveUpOn(Overfull);
        if (SpillOf(queue) is var (holder, waiting))
        {
            Lowered.SpillHolders.Add(holder.Starts[0].Index);
            var isOurs = queue.Owner is SharedEnvironment ? IsNotNull(holder.Load()) : Same(holder.Load(), queue.Owner!);
            var take = Steps.Scoped(() =>
            {
                Steps.Assign(ItemOf(queue, new Number(capacity - 1)), Steps.Read(waiting));
                Steps.Assign(holder, Null);
            });
            refill = If(Both(Equal(queue.Load(), new Number(capacity + 1)), isOurs), take, refill);
        }

        Steps.Emit(If(IsOverfull(queue, queue.Load()), refill));
        Steps.Assign(CountOf(queue), Minus(queue.Load(), One));
        return head;
    }

    void Clear(Storage queue)
    {
        ForgetSpill(queue);
        Steps.Assign(CountOf(queue), Zero);
    }

    public void ForgetSpill(Storage queue) => Steps.Emit(If(
        IsOverfull(queue, queue.Load()), SpillOf(queue) is var (holder, _) ? holder.Store(0, Null) : Here.GiveUpOn(Overfull)));

    // The rounds of a sweep may share no register, and one set of registers cannot tell apart the queues of an array.
    (Storage Holder, Storage Item)? SpillOf(Storage queue)
    {
        var paths = queue.Starts.Select(start => Linker.Model.Shape.Component(start.Component).Fields[start.Index].Name).Distinct();
        if (Here.Context.SweepDepth > 0 || Here.Context.IsConstructor || queue.Offset is not null || queue.Keys.Count > 0
            || paths.ToList() is not [var path])
            return null;

        // A reference may lead to this queue in any template that inherits it.
        var item = Here.LayoutOf(LayoutOf(queue).Item.Type);
        var key = (path, item, queue.Owner is SharedEnvironment);
        return (Linker.Shared(("holder", key), Layouts.AnyNumber).Storage, Linker.Shared(("spill", key), item).Storage);
    }

    public Items ItemsOf(Storage queue) => new(LayoutOf(queue).Item, round => Steps.Scoped(() =>
    {
        var count = Steps.Pin(queue.Load(), Layouts.Integer);
        Steps.Emit(If(IsOverfull(queue, count), Here.GiveUpOn(Overfull)));
        return Steps.CountUp(count, index => WithoutChange(queue, count, Steps.Scoped(() => round(Steps.ReadNow(ItemOf(queue, index))))));
    }));

    /// <summary>An enumerator throws once its queue has changed. The count shows a change, unless it goes both up and down.</summary>
    public Code WithoutChange(Storage queue, Code count, Code round)
    {
        Here.Require(
            () => Linker.RunBy(round).OfType<Store>().Where(MayWriteCount).GroupBy(IsIncrement).Count() < 2,
            "a queue that it both fills and empties while going through it");
        Here.Require(
            () => !Linker.RunBy(round).Any(code => Suspension.IndexOf(code) is not null),
            Here.BadAwait("awaits in a foreach over a queue, which other steps may change; take the items out one by one"));
        var hasChanged = Comparing(Relation.NotEqual, queue.Load(), count);
        return InOrder(round, If(hasChanged, Here.GiveUpOn("a queue or a list that changes while it goes through it")));

        static bool IsIncrement(Store store) => store.Value is Compute { Operator: Operator.Add };

        bool MayWriteCount(Store store) => store.Place is Field field && queue.Starts.Any(start => start.Component == field.Component
            && (queue.Offset is null && field.Offset is null
                ? start.Index == field.Index
                : Aliases.WholeOf(start) == Aliases.WholeOf(new Start(field.Component, field.Index))));
    }
}

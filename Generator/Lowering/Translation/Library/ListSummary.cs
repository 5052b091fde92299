using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>Where in a list something happens, as far as the source shows it.</summary>
internal enum End
{
    Front,
    Back,
    Unknown,
}

/// <summary>
/// What proofs run in place of a list's own code. A summary has whether the list has any item, whether it has an item never, once or more
/// often, and for two small items that it has once each, which is ahead. Where that does not settle a result, the code guesses it.
/// </summary>
internal sealed class ListSummary(MethodTranslation translation) : Translator(translation)
{
    static readonly Code Many = new Number(ListLayout.Many);

    static ListLayout LayoutOf(Storage list) => (ListLayout)list.Layout;

    public Bag ItemsOf(Storage list)
    {
        var layout = LayoutOf(list);
        return new Bag(list.Part(Layouts.Integer, layout.Copies), layout.Key!, Visit, Steps)
        {
            IsSummary = true,
            IsAhead = layout.Ahead is null ? null : (one, other) => Ahead(list, one, other).Load(),
        };

        Code Visit(Code[] key, Func<Binding, Code> next) =>
            Both(Greater(Copies(list, key).Load(), Zero), Steps.Scoped(() => next(Scans.ValueOf(key, layout.Key!))));
    }

    public Code Count(Storage list)
    {
        var items = ItemsOf(list);
        return If(Equal(list.Load(), Zero), Zero, Steps.Scoped(() =>
        {
            var distinct = Steps.Pin(Scans.Run(SweepKind.Count, items, items.Has), Layouts.Integer);
            var hasRepeats = Scans.Run(SweepKind.Any, items, key => Equal(Copies(list, key).Load(), Many));
            var count = Steps.Pin(
                If(hasRepeats, Scans.AtLeast(Computing(Operator.Add, Scalar.Int32, false, distinct, One)), distinct), Layouts.Integer);
            return If(Equal(count, Zero), One, count);
        }));
    }

    public Code[] KeyOf(Storage list, Code[] item) => Scans.KeyOf(item, LayoutOf(list).Key!);

    /// <summary>The key of an item that may stand at one end of some items. There must be one.</summary>
    public Code[] Pick(Bag items, End end) => Scans.Pick(items, items.IsAhead is not { } isAhead || end == End.Unknown
        ? null
        : (rival, key) => Both(end == End.Front ? isAhead(rival, key) : isAhead(key, rival), items.Has(rival)));

    public void Add(Storage list, Code[] key, End end)
    {
        var isNew = Steps.Pin(Equal(Copies(list, key).Load(), Zero), Layouts.Boolean);
        Steps.Assign(Copies(list, key), If(isNew, One, Many));
        Place(list, key, isNew, end);
        Steps.Assign(list.Part(Layouts.Integer, 0), One);
    }

    /// <summary>Takes out one copy of an item that the list has.</summary>
    public void Remove(Storage list, Code[] key)
    {
        var copies = Copies(list, key);
        var left = Steps.Pin(If(Equal(copies.Load(), One), Zero, If(new Guess(IsCount: false), Many, One)), Layouts.Integer);
        Steps.Assign(copies, left);
        Place(list, key, Equal(left, One), End.Unknown);
        Steps.Assign(list.Part(Layouts.Integer, 0), Scans.Any(ItemsOf(list)));
    }

    /// <summary>Runs a round for each item, if that turns out not to depend on their order. Otherwise no proof follows the loop.</summary>
    /// <param name="item">Takes the item for the round.</param>
    /// <param name="firstRegister">The first of those that were made for the item and the round.</param>
    public Code Each(Storage list, Storage item, Code round, int firstRegister)
    {
        var unknown = Here.GiveUpOn("a loop over a list whose order or length matters");
        var items = ItemsOf(list);
        var loop = Scans.Run(SweepKind.ForEach, items, key => items.Visit(key, found => InOrder(
        [
            If(Equal(Copies(list, key).Load(), Many), unknown),
            .. Steps.Read(found).Select((cell, index) => item.Store(index, cell)),
            round,
            One,
        ])));
        if (loop is not Scan scan)
            return loop;

        var keepsRegisters = Linker.KeepsToOwnRegisters(scan.Body, firstRegister);
        Lowered.Revisions.Add(body => IsIndependent() ? body : Replace(body));
        return If(Equal(list.Load(), Zero), Nothing, loop);

        bool IsIndependent() => new Independence(Linker, scan.Body) is { RunsToItsEnd: true } rounds
            && rounds.KeepsToItsKeys(scan.Registers, []) && keepsRegisters()
            && !Linker.RunBy(scan.Body).Any(ChangesList);

        bool ChangesList(Code node) =>
            node is Store { Place: Field field } && list.Starts.Contains(new Start(field.Component, field.Index));

        Code Replace(Code code) => code is Scan other && other.Registers.Equals(scan.Registers) ? unknown : code.Map(Replace);
    }

    Storage Copies(Storage list, Code[] key) => Scans.Entry(list, LayoutOf(list).Key!, key, Layouts.Integer, LayoutOf(list).Copies);

    Storage Ahead(Storage list, Code[] one, Code[] other)
    {
        var layout = LayoutOf(list);
        var row = Scans.Entry(list, layout.Key!, one, Layouts.Boolean, layout.Ahead!.Value);
        return Scans.Entry(row, layout.Key!, other, Layouts.Boolean, cell: 0);
    }

    /// <summary>Sets how an item stands to all others.</summary>
    void Place(Storage list, Code[] key, Code isSingle, End end)
    {
        if (LayoutOf(list).Ahead is null)
            return;
        Steps.Emit(Scans.Run(SweepKind.ForEach, ItemsOf(list), other =>
        {
            var isOther = Not(Equalities.AreEqual(other, key, LayoutOf(list).Key!));
            var areOrdered = Steps.Pin(AllOf([isSingle, isOther, Equal(Copies(list, other).Load(), One)]), Layouts.Boolean);
            var isAhead = end switch
            {
                End.Front => One,
                End.Back => Zero,
                _ => Steps.Pin(Both(areOrdered, new Guess(IsCount: false)), Layouts.Boolean),
            };
            return InOrder(
                Ahead(list, key, other).Store(0, Both(areOrdered, isAhead)),
                Ahead(list, other, key).Store(0, Both(areOrdered, Not(isAhead))));
        }));
    }
}

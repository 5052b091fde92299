using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Lowering.Translation.Constructs;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Library;

/// <summary>Items in no order: those of a set or a dictionary, or those in the summary of a list.</summary>
/// <param name="Table">Starts at the keyed field whose keys tell the items.</param>
/// <param name="Visit">
/// Given the cells of a key, makes the code that gives 0 if it has no item, and otherwise goes on with that item.
/// </param>
internal sealed record Bag(Storage Table, Layout Key, Func<Code[], Func<Binding, Code>, Code> Visit, CodeBuilder Steps)
{
    /// <summary>It is the summary of a list, in which an item can stand for several.</summary>
    public bool IsSummary { get; init; }

    /// <summary>Each item is its own key, and not something that has been looked up or computed from that.</summary>
    public bool AreKeysItems { get; init; } = true;

    /// <summary>Whether the item of one key is known to come before that of another.</summary>
    public Func<Code[], Code[], Code>? IsAhead { get; init; }

    public Bag Where(Func<Binding, Code> passes) =>
        this with { Visit = (key, next) => Visit(key, item => Both(passes(item), Steps.Scoped(() => next(item)))) };

    public Code Has(Code[] key) => Visit(key, _ => One);
}

/// <summary>Goes through the keys of collections, and answers the queries whose result is the same in any order.</summary>
internal sealed class Scans(MethodTranslation translation) : Translator(translation)
{
    /// <summary>The entry that some more keys lead to, or the part of it that starts at a cell.</summary>
    public Storage Entry(Storage collection, Layout key, Code[] cells, Layout part, int cell) => collection.Part(part, cell) with
    {
        Keys = collection.Keys.Concat(cells).ToValueList(),
        KeyLayouts = collection.KeyLayouts.Concat(PartsOf(key).Select(scalar => Here.LayoutOf(scalar.Type))).ToValueList(),
        Access = Access.Writable,
    };

    /// <summary>A value as a key, which lacks the cell that says whether a record is null.</summary>
    public Code[] KeyOf(Code[] cells, Layout key)
    {
        if (key is not StructLayout structure)
            return [Steps.Pin(Steps.Storable(cells[0]), Here.LayoutOf(key.Type))];
        var value = Here.LayoutOf(key.Type);
        if (value is NullableLayout record)
        {
            Steps.Emit(If(Not(cells[0]), Here.GiveUpOn("a record that is null as a key")));
            (value, cells) = (record.Value, [.. cells.Skip(1)]);
        }

        return [.. structure.Fields.Zip(((StructLayout)value).Fields, (part, whole) => KeyOf(Slice(cells, whole), part.Layout))
            .SelectMany(each => each)];
    }

    public Binding ValueOf(Code[] cells, Layout key) => Steps.Hold(Nullables.OfChoice(cells, key), Here.LayoutOf(key.Type));

    public Code Any(Bag bag) => Run(SweepKind.Any, bag, bag.Has);

    public Code Count(Bag bag)
    {
        var count = Run(SweepKind.Count, bag, bag.Has);
        return bag.IsSummary ? If(Any(bag), AtLeast(count), Zero) : count;
    }

    /// <summary>Any count that is positive, and no less than another.</summary>
    public Code AtLeast(Code least) => Steps.Scoped(() =>
    {
        var count = Steps.Pin(Computing(Operator.Add, Scalar.Int32, false, least, new Guess(IsCount: true)), Layouts.Integer);
        return If(Equal(count, Zero), One, count);
    });

    /// <summary>The key of an item that no other beats. There must be an item.</summary>
    /// <param name="beats">Says whether the item of one key beats that of another. Null if none does.</param>
    public Code[] Pick(Bag bag, Func<Code[], Code[], Code>? beats)
    {
        var picked = new List<Code>();
        foreach (var part in PartsOf(bag.Key))
        {
            Code[] known = [.. picked];
            var some = Run(SweepKind.Some, bag, known, count: 1,
                key => key.Length == bag.Key.Width ? IsBest(key) : Run(SweepKind.Any, bag, key, bag.Key.Width - key.Length, IsBest));
            picked.Add(Steps.Pin(some, Here.LayoutOf(part.Type)));
        }

        return [.. picked];

        Code IsBest(Code[] key) =>
            Both(bag.Has(key), beats is null ? One : Not(Run(SweepKind.Any, bag, other => Steps.Scoped(() => beats(other, key)))));
    }

    /// <summary>The item of a key that is known to have one.</summary>
    public Code[] ItemOf(Bag bag, Code[] key, Layout layout)
    {
        var item = Steps.Stored(Layouts.DefaultOf(layout), layout);
        Steps.Emit(bag.Visit(key, found => InOrder(Steps.Scoped(() => Steps.Assign(item, Steps.Read(found))), One)));
        return Steps.Seal(item);
    }

    /// <summary>The least or the greatest of some numbers, of which there must be one.</summary>
    public Code Extreme(Bag bag, Layout layout, Relation beats, bool isUnsigned64)
    {
        var key = Pick(bag, (one, other) => bag.Visit(one, first => bag.Visit(other, second =>
            Comparing(beats, Steps.Read(first)[0], Steps.Read(second)[0], isUnsigned64))));
        return ItemOf(bag, key, layout)[0];
    }

    /// <summary>Runs a round for each key, whether or not it has an item.</summary>
    public Code Run(SweepKind kind, Bag bag, Func<Code[], Code> round) => Run(kind, bag, [], bag.Key.Width, round);

    /// <summary>A change by the user's code, which follows the rules of <c>Others.ForEach</c>.</summary>
    public Code Change(Bag bag, Func<Code[], Code> round)
    {
        Rules.RequireRoomToSweep();
        var outer = Here.Context;
        Here.Context = outer with { SweepDepth = outer.SweepDepth + 1, IsInChange = true, IsInScan = true };
        var registers = PartsOf(bag.Key).Select((part, index) => Linker.Shared(
            (nameof(Scan), Here.Context.SweepDepth, index, part), Here.LayoutOf(part.Type), null, Here.Context.SweepDepth));
        var change = Make(SweepKind.ForEach, bag, [], [.. registers], round);
        Here.Context = outer;
        if (change is Scan scan)
            RequireIndependent(scan, bag.Table);
        return change;
    }

    static IEnumerable<ScalarLayout> PartsOf(Layout key) =>
        key is StructLayout structure ? structure.Fields.SelectMany(field => PartsOf(field.Layout)) : [(ScalarLayout)key];

    void RequireIndependent(Scan scan, Storage collection)
    {
        Here.Require(
            () => new Independence(Linker, scan.Body).RunsToItsEnd,
            Rules.DependsOnOrder(
                "leaves a loop over a set or a dictionary early, or awaits in it; ask with Any or All, or take the item as a parameter"));
        Here.Require(
            () => new Independence(Linker, scan.Body) is var rounds && rounds.KeepsToItsKeys(scan.Registers, [])
                && !rounds.RemovesAndAdds(collection),
            Rules.DependsOnOrder("changes for one item what it uses for another; change only what is keyed by the whole item"));
    }

    /// <param name="known">The first cells of the key, which the round gets with those of its own.</param>
    Code Run(SweepKind kind, Bag bag, Code[] known, int count, Func<Code[], Code> round)
    {
        var outer = Here.Context;
        Here.Context = outer with { SweepDepth = outer.SweepDepth + 1, IsInScan = outer.IsInScan || !outer.IsInChange };
        var registers = PartsOf(bag.Key).Skip(known.Length).Take(count).Select(part => Steps.NewRegisters(Here.LayoutOf(part.Type)));
        var scan = Make(kind, bag, known, [.. registers], round);
        Here.Context = outer;
        return scan;
    }

    Code Make(SweepKind kind, Bag bag, Code[] known, List<RegisterGroup> registers, Func<Code[], Code> round)
    {
        foreach (var (register, part) in registers.Zip(PartsOf(bag.Key).Skip(known.Length), (register, part) => (register, part)))
            (register.IsFinal, register.IsNeverNull) = (true, !part.Domain.IsNullable);
        var body = Steps.Scoped(() => round([.. known, .. registers.Select(register => register.Storage.Load())]));
        return bag.Table.Starts is [var (component, field), ..]
            ? new Scan(kind, component, field, bag.Table.Keys.Count + known.Length,
                registers.Select(register => register.First).ToValueList(), body)
            : new Throw();
    }
}

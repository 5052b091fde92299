using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>Collects the steps that must run before the value at hand, and makes the registers for what has to wait.</summary>
internal sealed class CodeBuilder(Linker linker, LoweredMethod lowered, Cursor here, AccessRules rules)
{
    readonly List<Code> emitted = [];

    /// <summary>How many steps are emitted and not yet part of a node.</summary>
    public int Position => emitted.Count;

    public void Emit(Code step)
    {
        linker.Size.Spend(1);
        emitted.Add(step);
    }

    public Code EmittedSince(int position) => InOrder([.. emitted.Skip(position)]);

    /// <summary>The steps that a piece of lowering emits, and then the code that it returns, as one node.</summary>
    public Code Scoped(Func<Code> lower) => Close(Position, lower());

    public Code Scoped(Action lower)
    {
        int start = Position;
        lower();
        return Position == start ? Nothing : Close(start, null);
    }

    public Code Close(int start, Code? value)
    {
        linker.Size.Spend(1);
        if (value is not null && emitted.Count == start)
            return value;
        var taken = emitted.GetRange(start, emitted.Count - start);
        emitted.RemoveRange(start, taken.Count);
        return InOrder(value is null ? taken : [.. taken, value]);
    }

    public RegisterGroup NewRegisters(Layout layout, ISymbol? variable = null)
    {
        linker.Size.Spend(layout.Width);
        var syntax = variable is null ? here.Syntax : linker.Source.SyntaxOf(variable);
        var group = linker.Registers.Add(layout, variable?.Name, lowered, here.Context.SweepDepth, syntax);
        lowered.Locals.Add(group);
        return group;
    }

    public Storage Temporary(Layout layout) => NewRegisters(layout).Storage;

    /// <summary>Runs the code now, and gives stable code for its value.</summary>
    public Code Pin(Code value, Layout layout, ISymbol? variable = null)
    {
        if (value is Sequence { Items: [.., var last] items } && linker.Registers.IsStable(last))
        {
            emitted.AddRange(items);
            value = last;
        }

        if (linker.Registers.IsStable(value))
        {
            // A trace names an intermediate value after the first variable that has it.
            if (variable is not null && linker.Registers.ReadBy(value) is { Name: null } holder && IsOwnScalar(holder))
                (holder.Name, holder.Syntax) = (variable.Name, linker.Source.SyntaxOf(variable));
            return value;
        }

        var group = NewRegisters(layout, variable);
        group.IsFinal = true;
        Emit(group.Storage.Store(0, value));
        return group.Storage.Load();
    }

    bool IsOwnScalar(RegisterGroup group) => group.Layout is ScalarLayout && group.Owner == lowered;

    public Code[] Pin(Code[] cells, Layout layout) => layout is ScalarLayout ? [Pin(cells[0], layout)] : cells;

    /// <summary>Gives stable cells for temporary storage that nothing will write again.</summary>
    public Code[] Seal(Storage temporary)
    {
        linker.Registers[temporary.Starts[0].Index].IsFinal = true;
        return temporary.LoadAll();
    }

    public Storage Stored(Code[] cells, Layout layout, ISymbol? variable = null)
    {
        var storage = NewRegisters(layout, variable).Storage;
        for (int cell = 0; cell < cells.Length; cell++)
            Emit(storage.Store(cell, cells[cell]));
        return storage;
    }

    public Binding Hold(Code[] cells, Layout layout) => layout is ScalarLayout ? new Known(Pin(cells[0], layout)) : new Copy(layout, cells);

    public Code Storable(Code value) => value is SharedEnvironment or Sequence { Items: [.., SharedEnvironment] }
        ? throw here.Uses("the environment as a value that may change or be returned")
        : value;

    public Code[] Read(Binding binding) => binding switch
    {
        Known known => [known.Value],
        Copy copy => copy.Cells,
        Storage storage when Layouts.HasCollections(storage.Layout) =>
            throw here.Uses($"a copy of {Cursor.ValueOfType(storage.Layout.Type)}"),
        Storage { Layout: ScalarLayout } storage => [storage.Load()],
        Storage storage => Snapshot(storage),
        _ => throw here.Uses("a delegate or Others as a value"),
    };

    public Code[] ReadNow(Storage storage) => Pin(Read(storage), storage.Layout);

    /// <summary>Stable cells with what the storage holds now.</summary>
    public Code[] Snapshot(Storage storage) => Seal(Stored(storage.LoadAll(), storage.Layout));

    /// <summary>Gives the cells of the assignment.</summary>
    public Code[] Write(Storage target, Code[] cells)
    {
        if (cells.Length != target.Layout.Width)
            throw here.Unbound();
        rules.RequireWritable(target);
        if (target.Layout is ScalarLayout)
        {
            var value = target.Starts.Count == 1 ? cells[0] : Pin(cells[0], target.Layout);
            return [target.Store(0, Storable(value))];
        }

        for (int cell = 0; cell < cells.Length; cell++)
            Emit(target.Store(cell, Storable(cells[cell])));
        return cells;
    }

    public void Assign(Storage target, params Code[] cells) => Emit(Consume(Write(target, cells), target.Layout));

    /// <summary>The value of code that branches.</summary>
    /// <param name="branch">Makes that code, given a way to turn the lowering of one outcome into a branch.</param>
    public Code[] Merge(Layout layout, Func<Func<Func<Code[]>, Code>, Code> branch)
    {
        if (layout is ScalarLayout)
            return [branch(outcome => Scoped(() => Storable(outcome()[0])))];
        var result = Temporary(layout);
        Emit(branch(outcome => Scoped(() => Assign(result, outcome()))));
        return Seal(result);
    }

    /// <summary>Throws, and gives cells for the code that follows and never runs.</summary>
    public Code[] Fail(Layout? layout, Code? throwing = null)
    {
        throwing ??= new Throw();
        if (layout is null or ScalarLayout)
            return [throwing];
        Emit(throwing);
        return Layouts.DefaultOf(layout);
    }

    public void RequireAgent(Code agent)
    {
        if (!linker.Registers.IsNeverNull(agent))
            Emit(ThrowIf(IsNull(agent)));
    }

    public Loop NewLoop(Code round)
    {
        linker.Loops.Add(here.Syntax?.GetFirstToken().GetLocation() ?? here.Location);
        return new Loop(round, linker.Loops.Count - 1);
    }

    /// <summary>A loop from 0 up to a stable limit.</summary>
    public Code CountUp(Code limit, Func<Code, Code> round)
    {
        var index = Temporary(linker.Layouts.Integer);
        int end = linker.NewLabel();
        var step = InOrder(Scoped(() => round(index.Load())), index.Store(0, Plus(index.Load(), 1)));
        var loop = NewLoop(If(Less(index.Load(), limit), step, new Exit(end)));
        return InOrder(index.Store(0, Zero), new Block(end, loop));
    }
}

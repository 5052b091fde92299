using PiisDsl.Generator.Lowering.Translation;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering;

/// <summary>What is known, while lowering, of a variable, a receiver or an argument.</summary>
internal abstract record Binding;

/// <summary>A number or an agent, as code that gives the same whenever it runs.</summary>
internal sealed record Known(Code Value) : Binding;

/// <summary>The value of a struct, as such code for each of its cells.</summary>
internal sealed record Copy(Layout Layout, Code[] Cells) : Binding;

internal sealed record OtherAgents(ValueList<int> Templates, ValueList<Code> Except) : Binding;

/// <summary>A lambda or a method group.</summary>
/// <param name="Enclosing">For a lambda or a local function, the method whose variables it sees.</param>
internal sealed record Closure(IMethodSymbol Method, Binding? Receiver, Variables? Enclosing) : Binding;

/// <summary>Where storage starts if its owner is of this component. Registers have no component.</summary>
internal readonly record struct Start(int Component, int Index);

internal enum Access
{
    Writable,

    /// <summary>C# calls a method that might write on a copy.</summary>
    ReadOnly,

    /// <summary>It stands in for a value that C# has already copied, so it may only be read, and at once.</summary>
    Transient,
}

/// <summary>Consecutive registers or fields.</summary>
/// <param name="Owner">Null for registers. Like the offset, it gives the same whenever it runs.</param>
/// <param name="Starts">One for each template that the owner may have. With none, every access throws.</param>
internal sealed record Storage(Layout Layout, Code? Owner, ValueList<Start> Starts, Code? Offset = null) : Binding
{
    public Access Access { get; init; }

    /// <summary>Those of the collections that it lies in. They give the same whenever they run.</summary>
    public ValueList<Code> Keys { get; init; } = ValueList<Code>.Empty;

    /// <summary>How a register holds each of the keys.</summary>
    public ValueList<Layout> KeyLayouts { get; init; } = ValueList<Layout>.Empty;

    /// <summary>For what <c>TryGetValue</c> has given, whether it found the key.</summary>
    public Code? IsFound { get; init; }

    public static Storage InRegisters(Layout layout, int first) => new(layout, null, new([new Start(-1, first)]));

    public Storage Part(Layout layout, int offset) =>
        this with { Layout = layout, Starts = Starts.Select(start => start with { Index = start.Index + offset }).ToValueList() };

    /// <summary>One of the like parts that follow each other from <paramref name="first"/> on. The index must be valid.</summary>
    public Storage Element(Layout layout, int first, Code index)
    {
        if (index is Number { Value: { } known })
            return Part(layout, first + ((int)known * layout.Width)) with { Access = Access.Writable };
        var distance = layout.Width == 1 ? index : Computing(Operator.Multiply, Scalar.Int32, false, index, new Number(layout.Width));
        var offset = Offset is null ? distance : Computing(Operator.Add, Scalar.Int32, false, Offset, distance);
        return Part(layout, first) with { Offset = offset, Access = Access.Writable };
    }

    public Code Load(int cell = 0) => AtPlace(cell, place => new Load(place));

    public Code[] LoadAll() => [.. Enumerable.Range(0, Layout.Width).Select(Load)];

    /// <summary>With several starts, the value's code occurs several times, of which one runs.</summary>
    /// <remarks>To store in a whole set, dictionary or list sets all its entries, but for values and items, which then do not
    /// exist.</remarks>
    public Code Store(int cell, Code value) =>
        Layout.RoleOf(cell) == CellRole.Content ? Nothing : AtPlace(cell, place => new Store(place, value));

    Code AtPlace(int cell, Func<Place, Code> use)
    {
        Code code = new Throw();
        for (int index = Starts.Count - 1; index >= 0; index--)
        {
            var (component, first) = Starts[index];
            var keys = Keys.Count > 0 || Layout.RoleOf(cell) != CellRole.Plain ? Keys : null;
            var access =
                use(Owner is null ? new Register(first + cell, Offset) : new Field(Owner, component, first + cell, Offset) { Keys = keys });
            code = index == Starts.Count - 1 ? access : If(HasTemplate(Owner!, component), access, code);
        }

        return code;
    }
}

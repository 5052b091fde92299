namespace PiisDsl.Generator.Reading;

/// <summary>What one field of a layout is to the collections in that layout.</summary>
internal enum CellRole
{
    Plain,

    /// <summary>It says for each key whether a collection has it.</summary>
    Keyed,

    /// <summary>It is a part of a dictionary's values, or of a list's items.</summary>
    Content,
}

/// <summary>How a C# value lies in consecutive fields of a shape, or in consecutive arguments of a call.</summary>
/// <param name="Width">The number of those fields.</param>
internal abstract record Layout(ITypeSymbol Type, int Width)
{
    public CellRole RoleOf(int cell) => this switch
    {
        KeyedLayout => cell == 0 ? CellRole.Keyed : CellRole.Content,
        ListLayout list => cell == 0 ? CellRole.Plain : cell < list.Copies ? CellRole.Content : CellRole.Keyed,
        StructLayout structure when structure.Fields.Last(part => part.Offset <= cell) is var part =>
            part.Layout.RoleOf(cell - part.Offset),
        NullableLayout nullable when cell > 0 => nullable.Value.RoleOf(cell - 1),
        ArrayLayout array => array.Element.RoleOf(cell % array.Element.Width),
        _ => CellRole.Plain,
    };

    /// <summary>The width of so many values. It saturates, far above what any state may have.</summary>
    protected static int Times(int count, Layout each) => (int)Math.Min((long)count * each.Width, int.MaxValue / 2);
}

/// <summary>A bool, an enum, an integer, a nullable one of these, or a reference to an agent.</summary>
internal sealed record ScalarLayout(ITypeSymbol Type, Domain Domain) : Layout(Type, 1);

/// <summary>A struct or a tuple: its fields in order.</summary>
internal record StructLayout(ITypeSymbol Type, IReadOnlyList<FieldReading> Fields)
    : Layout(Type, FieldReading.End(Fields));

/// <summary>An instance of a plain class, in place in its only owner. Unlike a struct, it is never copied.</summary>
/// <param name="Type">Its own class, which may derive from the type of its variable.</param>
internal sealed record ObjectLayout(ITypeSymbol Type, IReadOnlyList<FieldReading> Fields) : StructLayout(Type, Fields);

/// <summary>A nullable struct, a record class, or an object that may be null: <c>HasValue</c>, then its fields.</summary>
internal sealed record NullableLayout(ITypeSymbol Type, StructLayout Value) : Layout(Type, 1 + Value.Width);

/// <summary>An array: its elements.</summary>
internal sealed record ArrayLayout(ITypeSymbol Type, Layout Element, int Length) : Layout(Type, Times(Length, Element));

/// <summary>A queue: <c>Count</c>, then room for its items, the head first.</summary>
internal sealed record QueueLayout(ITypeSymbol Type, Layout Item, int Capacity) : Layout(Type, 1 + Times(Capacity, Item))
{
    public IntegerDomain CountDomain => new(0, Capacity);
}

/// <summary>A set or a dictionary: whether a key is in it, then a dictionary's value. Each of these is a variable for each key.</summary>
/// <param name="Key">Scalars and structs of them.</param>
internal sealed record KeyedLayout(ITypeSymbol Type, Layout Key, Layout? Value) : Layout(Type, 1 + (Value?.Width ?? 0));

/// <summary>
/// A list, or a queue without a capacity: <c>Count</c>, then an item, which is a variable for each position, then any summary.
/// </summary>
/// <param name="Key">An item as the key of the summary; null if there is none.</param>
internal sealed record ListLayout(ITypeSymbol Type, Layout Item, IntegerDomain CountDomain, Layout? Key)
    : Layout(Type, 1 + Item.Width + (Key is null ? 0 : Keys.CanBeOrdered(Key) ? 2 : 1))
{
    /// <summary>What the summary holds for an item that the list has twice or more.</summary>
    public const int Many = 2;

    /// <summary>The cell that says how often the list has an item.</summary>
    public int Copies => 1 + Item.Width;

    /// <summary>For small items, the cell that says whether one is ahead of another, where the list has each of them once.</summary>
    public int? Ahead => Width > Copies + 1 ? Copies + 1 : null;
}

/// <summary>A stored member of a component, a struct or a tuple.</summary>
/// <param name="Storage">The field that holds the value: a declared one, a tuple's element, or the backing field of a property.</param>
/// <param name="Offset">Where its layout starts within its owner's. For a member of a component, an index into the shape's fields.</param>
internal sealed record FieldReading(string Name, IFieldSymbol Storage, Layout Layout, int Offset)
{
    /// <summary>The field or property as the user declared it.</summary>
    public ISymbol Declared => Storage.Declared();

    /// <summary>The offset that follows the last of these.</summary>
    public static int End(IReadOnlyList<FieldReading> fields) =>
        fields is [.., var last] ? (int)Math.Min((long)last.Offset + last.Layout.Width, int.MaxValue / 2) : 0;
}

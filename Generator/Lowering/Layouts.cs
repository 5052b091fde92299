using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering;

/// <summary>A type exceeds a limit. The message says what the code uses, and the lowering knows where.</summary>
internal sealed class TooLargeException(string what) : Exception(what);

/// <summary>How the values that code computes with lie in cells. State has its layouts from the reading.</summary>
internal sealed class Layouts(ModelReading model, Compilation compilation, CancellationToken cancellation)
{
    static readonly IntegerDomain Characters = new(0, char.MaxValue);

    readonly Dictionary<ITypeSymbol, Layout?> known = new(SymbolEqualityComparer.Default);
    readonly Dictionary<ITypeSymbol, bool> owned = new(SymbolEqualityComparer.Default);
    TypeArguments arguments = TypeArguments.None;

    public Layout Integer => Of(compilation.GetSpecialType(SpecialType.System_Int32))!;

    public Layout Boolean => Of(compilation.GetSpecialType(SpecialType.System_Boolean))!;

    public Layout AnyNumber =>
        Of(compilation.GetSpecialType(SpecialType.System_Nullable_T).Construct(compilation.GetSpecialType(SpecialType.System_Int64)))!;

    public static bool IsAgent(Layout? layout) => layout is ScalarLayout { Domain: ReferenceDomain };

    public static bool HasCollections(Layout layout) => layout switch
    {
        ArrayLayout or QueueLayout or KeyedLayout or ListLayout or ObjectLayout => true,
        StructLayout structure => structure.Fields.Any(field => HasCollections(field.Layout)),
        NullableLayout nullable => HasCollections(nullable.Value),
        _ => false,
    };

    /// <summary>It is an object, a place for one or an array of them.</summary>
    public static bool HoldsObjects(Layout layout) =>
        layout is ObjectLayout or NullableLayout { Value: ObjectLayout } || (layout is ArrayLayout array && HoldsObjects(array.Element));

    /// <summary>The layouts have the same parts at the same places.</summary>
    public static bool AreCongruent(Layout left, Layout right) => (left, right) switch
    {
        (ScalarLayout, ScalarLayout) => IsAgent(left) == IsAgent(right),
        (ObjectLayout, _) when !left.Type.IsSameAs(right.Type) => false,
        (StructLayout one, StructLayout other) => one.Fields.Count == other.Fields.Count
            && one.Fields.Zip(other.Fields, (first, second) => AreCongruent(first.Layout, second.Layout)).All(isAlike => isAlike),
        (NullableLayout one, NullableLayout other) => AreCongruent(one.Value, other.Value),
        (ArrayLayout one, ArrayLayout other) => one.Length == other.Length && AreCongruent(one.Element, other.Element),
        (KeyedLayout or ListLayout, _) => left.Type.IsSameAs(right.Type) && left.Width == right.Width,
        (QueueLayout one, QueueLayout other) => one.Capacity == other.Capacity && AreCongruent(one.Item, other.Item),
        _ => false,
    };

    /// <summary>The cells of <c>default</c>, with every array and queue as it is when new.</summary>
    public static Code[] DefaultOf(Layout layout) => layout switch
    {
        ScalarLayout scalar => [scalar.Domain.IsNullable ? Null : Zero],
        StructLayout structure => [.. structure.Fields.SelectMany(field => DefaultOf(field.Layout))],
        NullableLayout nullable => [Zero, .. DefaultOf(nullable.Value)],
        ArrayLayout array => [.. Enumerable.Repeat(DefaultOf(array.Element), array.Length).SelectMany(cells => cells)],
        KeyedLayout or ListLayout => [.. Enumerable.Repeat(Zero, layout.Width)],
        QueueLayout queue => [Zero, .. Enumerable.Repeat(DefaultOf(queue.Item), queue.Capacity).SelectMany(cells => cells)],
        _ => throw new ArgumentOutOfRangeException(nameof(layout)),
    };

    /// <summary>The part that stores a field or a property; null if there is none.</summary>
    public static FieldReading? PartOf(IReadOnlyList<FieldReading> parts, ISymbol member)
    {
        if (member is IFieldSymbol { ContainingType.IsTupleType: true } element)
            return parts.FirstOrDefault(part => part.Storage.CorrespondingTupleField?.Name == element.CorrespondingTupleField?.Name);
        var declared = ((member as IFieldSymbol)?.Declared() ?? member).OriginalDefinition;
        return parts.FirstOrDefault(part => part.Declared.OriginalDefinition.IsSameAs(declared));
    }

    /// <summary>The same layouts, for the types that generic code names.</summary>
    public Layouts For(TypeArguments types)
    {
        if (types == arguments)
            return this;
        var view = (Layouts)MemberwiseClone();
        view.arguments = types;
        return view;
    }

    /// <summary>Null unless a value of the type can be copied cell by cell.</summary>
    public Layout? Of(ITypeSymbol? type) => type is null ? null : Of(arguments.Apply(type), 0);

    /// <summary>That of the items of a dictionary; null if they cannot be copied.</summary>
    public Layout? PairOf(INamedTypeSymbol dictionary) =>
        Of(compilation.GetTypeByMetadataName("System.Collections.Generic.KeyValuePair`2")?.Construct([.. dictionary.TypeArguments]));

    public bool IsOwned(ITypeSymbol? type)
    {
        if (type is null)
            return false;
        if ((type = arguments.Apply(type)).IsValueType)
            return IsHandle(type);
        return owned.TryGetValue(type, out bool isOwned) ? isOwned : owned[type] = type.IsOwnable(compilation, cancellation);
    }

    /// <summary>For an object in registers, which have no room for arrays or queues.</summary>
    public ObjectLayout? OfLocalObject(ITypeSymbol type) => OfObject(arguments.Apply(type), depth: 0, Of);

    /// <summary>For state of an agent that cannot exist in this model. Any size will do, since no code gets that far.</summary>
    public Layout? OfUnreachable(ITypeSymbol type, int depth = 0) =>
        Of(type, depth) ?? OfObject(type, depth, OfUnreachable)
        ?? Read(type, inner => OfUnreachable(inner, depth + 1), withCollections: true);

    /// <summary>The width, if an empty struct took a cell too. It bounds the time that a walk over the layout takes.</summary>
    static int Extent(Layout layout) => layout switch
    {
        StructLayout { Fields.Count: > 0 } structure => structure.Fields.Sum(field => Extent(field.Layout)),
        NullableLayout nullable => 1 + Extent(nullable.Value),
        _ => 1,
    };

    static bool HasPlainFields(INamedTypeSymbol type) =>
        !type.GetMembers().OfType<IEventSymbol>().Any() && type.StoredFields().All(field =>
            (field.AssociatedSymbol is not null || !field.IsImplicitlyDeclared || type.IsReferenceType)
            && !field.HasAttribute("System.Runtime.InteropServices.FieldOffsetAttribute"));

    static StructLayout? OfFields(INamedTypeSymbol type, IEnumerable<IFieldSymbol> fields, Func<ITypeSymbol, Layout?> read)
    {
        var parts = new List<FieldReading>();
        int extent = 0;
        foreach (var field in fields)
        {
            if (read(field.Type) is not { } layout)
                return null;
            if ((extent += Extent(layout)) > Limits.Width)
                throw new TooLargeException(FormattableString.Invariant($"a struct or tuple of more than {Limits.Width:N0} values"));
            parts.Add(new FieldReading(field.SourceName(), field, layout, FieldReading.End(parts)));
        }

        return new StructLayout(type, parts);
    }

    /// <summary>A struct that only leads to an object, as the releaser of a lock does.</summary>
    bool IsHandle(ITypeSymbol type) =>
        type.IsPlainStruct() && type.IsDeclaredIn(compilation) && ((INamedTypeSymbol)type).InstanceFields().Take(2).ToList() is [var only]
        && (only.IsReadOnly || only.CapturedParameter() is not null) && only.Type.IsReferenceType && IsOwned(only.Type);

    ObjectLayout? OfObject(ITypeSymbol type, int depth, Func<ITypeSymbol, int, Layout?> read)
    {
        bool isObject = IsOwned(type) || type.IsException();
        if (!isObject || type is not INamedTypeSymbol { TypeKind: TypeKind.Class } named || !HasPlainFields(named))
            return null;
        var parts = OfFields(named, named.StoredFields(), inner => read(inner, depth + 1) ?? Nested(inner));
        return parts is null ? null : new ObjectLayout(type, parts.Fields);

        Layout? Nested(ITypeSymbol inner) => OfObject(inner, depth + 1, read) is not { } layout ? null
            : inner.NullableAnnotation == NullableAnnotation.Annotated ? new NullableLayout(inner, layout) : layout;
    }

    Layout? Of(ITypeSymbol type, int depth)
    {
        if (depth > Limits.StructDepth)
            throw new TooLargeException($"structs or tuples that are nested more than {Limits.StructDepth} levels deep");
        if (known.TryGetValue(type, out var layout))
            return layout;
        return known[type] = Read(type, inner => Of(inner, depth + 1), withCollections: false);
    }

    Layout? Read(ITypeSymbol type, Func<ITypeSymbol, Layout?> read, bool withCollections)
    {
        if (Scalar.Of(type) is { } scalar)
            return new ScalarLayout(type, DomainReader.OfType(type) ?? Characters with { IsNullable = scalar.IsNullable });
        if (withCollections && type is IArrayTypeSymbol array)
            return Of(array.ElementType) is { } element ? new ArrayLayout(type, element, 0) : null;
        if (type is not INamedTypeSymbol named)
            return null;
        if (withCollections && named.IsQueue())
            return Of(named.TypeArguments[0]) is { } item ? new QueueLayout(type, item, 1) : null;
        if (withCollections && named.CollectionName() is not null)
            return OfCollection(named, read);
        if (named.IsPair())
            return OfFields(named, compilation.CreateTupleTypeSymbol(named.TypeArguments, ["Key", "Value"]).TupleElements, read);
        if (!named.WithoutNullable().IsSameAs(named))
            return read(named.WithoutNullable()) is StructLayout value ? new NullableLayout(type, value) : null;
        if (named.IsTupleType)
            return OfFields(named, named.TupleElements, read);
        if (named.IsValueRecord() && named.IsDeclaredIn(compilation) && HasPlainFields(named))
            return OfFields(named, named.StoredFields(), read) is { } record ? new NullableLayout(type, record) : null;
        if (named.TypeKind == TypeKind.Class)
            return !IsOwned(named) && MayBeMember(named) ? new ScalarLayout(type, References.DomainOf(type, isNullable: true)) : null;

        bool isPlain = named.IsPlainStruct() || (named.IsValueType && named.Role() != TypeRole.None);
        return isPlain && named.IsDeclaredIn(compilation) && HasPlainFields(named) ? OfFields(named, named.StoredFields(), read) : null;
    }

    Layout? OfCollection(INamedTypeSymbol type, Func<ITypeSymbol, Layout?> read) => (type.Name, Of(type.TypeArguments[0])) switch
    {
        ("List", { } item) => new ListLayout(type, item, new IntegerDomain(0, 1), Key: null),
        ("HashSet", { } item) when Keys.Of(item) is { } key => new KeyedLayout(type, key, null),
        ("Dictionary", { } item) when Keys.Of(item) is { } key && read(type.TypeArguments[1]) is { } value =>
            new KeyedLayout(type, key, value),
        _ => null,
    };

    // Lowered code makes no other objects, so a value of such a class is a member of the system, or null.
    bool MayBeMember(INamedTypeSymbol type) =>
        (type.IsDeclaredIn(compilation) && !type.IsException()) || model.Components.Any(component => component.Type.IsOrInherits(type));
}

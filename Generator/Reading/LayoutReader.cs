using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Works out the layout of one stored member or choice parameter from its type, its attributes and its initial value.</summary>
/// <param name="outer">The reader of the member whose struct declares this one.</param>
internal sealed class LayoutReader(
    ISymbol variable, Func<string, AttributeData?> findAttribute, LayoutReader? outer, ReadingContext context)
{
    const int MostItems = 255;
    const int DeepestNesting = 12;

    /// <summary>Each level of structs multiplies their members. This is enough for the widest state at the deepest nesting.</summary>
    const int MostParts = StateReader.MostBits * (DeepestNesting + 1);

    readonly AttributeData? between = findAttribute(Attributes.Between);
    readonly AttributeData? capacity = findAttribute(Attributes.Capacity);
    bool usedBetween;
    bool usedCapacity;

    bool IsChoice => outer?.IsChoice ?? variable is IParameterSymbol;

    ISymbol Outermost => outer?.Outermost ?? variable;

    int Depth => outer is null ? 0 : outer.Depth + 1;

    /// <summary>Null if a problem was reported.</summary>
    public static Layout? OfField(IFieldSymbol field, Origin origin, ReadingContext context) =>
        new LayoutReader(field.Declared(), field.FindStateAttribute, null, context).ReadWhole(field.Type, origin);

    /// <inheritdoc cref="OfField"/>
    public static Layout? OfChoice(IParameterSymbol parameter, Func<string, AttributeData?> findAttribute, ReadingContext context) =>
        new LayoutReader(parameter, findAttribute, null, context).ReadWhole(parameter.Type, Origin.Unknown(context));

    Layout? ReadWhole(ITypeSymbol type, Origin origin)
    {
        if (variable.Name.Length == 0 || between?.HasErrors() == true || capacity?.HasErrors() == true)
            return Incomplete();
        if (Read(type, origin) is not { } layout)
            return null;

        if (between is not null && !usedBetween)
        {
            string mend = layout is StructLayout or NullableLayout ? "move it to the member that it bounds" : "remove it";
            return Fail(BadRange, between.Location(), $"[Between] is for integers, and '{type.ShortName()}' is not one; {mend}");
        }

        return capacity is not null && !usedCapacity
            ? Fail(BadRange, capacity.Location(),
                $"[Capacity] is for a Queue<T> or a List<T>, and '{type.ShortName()}' is not one; remove it")
            : layout;
    }

    Layout? Read(ITypeSymbol type, Origin origin)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var plain = type.WithoutNullable();
        if (plain.TypeKind == TypeKind.Error)
            return Incomplete();
        if (DomainReader.OfType(type) is { } domain)
            return ReadScalar(type, domain);
        if (References.MeansAgents(plain, context))
            return ReadReference(plain);

        bool isSequence = plain is IArrayTypeSymbol { IsSZArray: true } || plain.CollectionName() is not null;
        if (IsChoice && (isSequence || (plain.IsPlainStruct() && !plain.IsSameAs(type))))
            return Unsupported(type, "a choice is a bool, an enum, an integer, a nullable one of these, or a struct or tuple of them");
        if (isSequence)
            return plain is IArrayTypeSymbol array ? ReadArray(array, origin) : ReadCollection((INamedTypeSymbol)plain);
        if (!IsChoice && plain.IsOwnable(context.Compilation, context.Cancellation))
            return ReadObject(plain, origin);
        if (!plain.IsPlainStruct() && !plain.IsValueRecord())
            return Unsupported(type, Mends.For(plain, IsChoice));

        var structure = ReadStruct((INamedTypeSymbol)plain, origin);
        if (plain.IsValueRecord() && structure is not null && !IsPlainValue(structure))
            return Unsupported(type, "a record class is a value, so it can hold nothing that changes; make it a class or a record struct");

        // A record class may be null, except as a choice.
        bool isNullable = plain.IsValueRecord() ? !IsChoice : !plain.IsSameAs(type);
        return isNullable && structure is not null ? new NullableLayout(type, structure) : structure;
    }

    /// <summary>It has no array, collection or object in it.</summary>
    static bool IsPlainValue(Layout layout) => layout switch
    {
        StructLayout structure and not ObjectLayout => structure.Fields.All(field => IsPlainValue(field.Layout)),
        NullableLayout nullable => IsPlainValue(nullable.Value),
        _ => layout is ScalarLayout,
    };

    Layout? ReadObject(ITypeSymbol declared, Origin origin)
    {
        // Within a generic class, the source shows the type without its arguments.
        bool isAsDeclared = origin.CreatedType?.OriginalDefinition.IsSameAs(declared.OriginalDefinition) ?? true;
        var type = isAsDeclared ? declared : origin.CreatedType!;
        if (type.IsAbstract || !type.IsOwnable(context.Compilation, context.Cancellation))
            return Unsupported(declared, Mends.For(declared, isChoice: false));
        if (!context.Compilation.IsSymbolAccessibleWithin(type, context.Type))
            return Unsupported(declared, $"make '{type.Name}' internal");
        if (ReadStruct((INamedTypeSymbol)type, origin) is not { } structure)
            return null;

        var layout = new ObjectLayout(type, structure.Fields);
        bool startsAsNull = origin.CreatedType is null && declared.NullableAnnotation == NullableAnnotation.None
            && variable is IFieldSymbol { IsReadOnly: false } or IPropertySymbol { IsReadOnly: false };
        return startsAsNull || declared.NullableAnnotation == NullableAnnotation.Annotated ? new NullableLayout(type, layout) : layout;
    }

    Layout? ReadScalar(ITypeSymbol type, Domain domain)
    {
        if (domain is EnumDomain { Members.Count: 0 })
            return Unsupported(type, "give it a member");
        if (domain.IsGuid && IsChoice)
            return Unsupported(type, "make one with Guid.NewGuid(), or take it from the state");
        if (domain is IntegerDomain { IsGuid: false } whole && between is not null)
        {
            usedBetween = true;
            if (DomainReader.Narrow(whole, between, type, context) is not { } narrowed)
                return null;
            domain = narrowed;
        }
        else if (DomainReader.Unbounded(domain) is { } unbounded)
        {
            return new ScalarLayout(type, unbounded);
        }
        else if (domain is IntegerDomain && type.WithoutNullable().SpecialType is not (SpecialType.System_Byte or SpecialType.System_SByte))
        {
            string subject = type.IsSameAs(variable.ValueType()) ? "The integer" : "Each integer in";
            const string Advice = "add [Between(min, max)], or make it an int or a long";
            return Fail(MissingRange, null, $"{subject} '{variable.Name}' needs a range; {Advice}");
        }

        return domain.Bits > 64
            ? Fail(BadRange, between?.Location(), $"With null, '{variable.Name}' has more values than 64 bits hold; narrow it")
            : new ScalarLayout(type, domain);
    }

    Layout? ReadReference(ITypeSymbol type)
    {
        if (References.FindObstacle(type, context) is { } obstacle)
            return Fail(BadReference, null, obstacle);
        return new ScalarLayout(type, References.DomainOf(type, isNullable: !IsChoice || References.MayBeNull(type)));
    }

    Layout? ReadArray(IArrayTypeSymbol type, Origin origin)
    {
        if (origin.Length is not { } length)
        {
            string example = $"new {type.ElementType.ShortName()}[3]";
            string complaint = $"The length of an array in '{variable.Name}' is not plain to see; "
                + $"create it with a constant length, such as '{example}', in the initializer or the constructor";
            return Fail(UnsupportedState, null, complaint);
        }

        if (Read(type.ElementType, origin.Element(0)) is not { } element)
            return null;
        bool isJagged = element is ArrayLayout inner
            && Enumerable.Range(1, Math.Max(length - 1, 0)).Any(index => origin.Element(index).Length != inner.Length);
        return isJagged
            ? Fail(UnsupportedState, null, $"The arrays in '{variable.Name}' must have one length; make each a member of its own")
            : new ArrayLayout(type, element, length);
    }

    Layout? ReadCollection(INamedTypeSymbol type)
    {
        if (type.TypeArguments[0].IsOwnable(context.Compilation, context.Cancellation))
            return Unsupported(type, "an object stays with its one owner, so collect the agents that own them, or make it a struct");
        return type.Name is "HashSet" or "Dictionary" ? ReadKeyed(type) : ReadList(type);
    }

    Layout? ReadKeyed(INamedTypeSymbol type)
    {
        bool isArray = type.TypeArguments[0] is IArrayTypeSymbol;
        var item = isArray ? null : Read(type.TypeArguments[0], Origin.Unknown(context));
        if (item is null && !isArray)
            return null;
        string subject = $"{(type.Arity == 1 ? "An item" : "A key")} of '{variable.Name}'";
        if (item is null || Keys.Of(item) is not { } key)
            return Fail(BadKey, null, $"{subject} must be an agent, a bool, an enum, an integer, or a record struct or tuple of these");
        if (Keys.FindObstacle(key, context) is { } mend)
            return Fail(BadKey, null, $"{subject} must be told by its few parts; {mend}");
        if (type.Arity == 1)
            return new KeyedLayout(type, key, null);

        // An array's length shows only where a constructor makes it.
        return type.TypeArguments[1] is IArrayTypeSymbol
            ? Unsupported(type, "put the array in a struct that creates it, or make its index a part of the key")
            : Read(type.TypeArguments[1], Origin.Unknown(context)) is { } value ? new KeyedLayout(type, key, value)
            : null;
    }

    Layout? ReadList(INamedTypeSymbol type)
    {
        usedCapacity = true;
        int? room = capacity?.ConstructorArguments[0].Value as int?;
        if (capacity is not null && room is not (>= 1 and <= MostItems))
            return Fail(BadRange, capacity.Location(), $"A capacity must be within 1..{MostItems}");
        if (Read(type.TypeArguments[0], Origin.Unknown(context)) is not { } item)
            return null;
        if (type.IsQueue() && room is { } items)
            return new QueueLayout(type, item, items);
        if (!IsPlainValue(item) || item.Width == 0)
            return Unsupported(type, "an item must be a value with at least one field, and with no collection or object in it");

        var counts = new IntegerDomain(0, room ?? int.MaxValue) { IsUnbounded = room is null };
        return new ListLayout(type, item, counts, room is null ? Keys.OfSummary(item) : null);
    }

    StructLayout? ReadStruct(INamedTypeSymbol type, Origin origin)
    {
        if (!type.IsTupleType && !type.IsDeclaredIn(context.Compilation))
            return Unsupported(type, Mends.For(type, IsChoice));
        if (Depth > DeepestNesting)
            return Unsupported(type, $"a struct or an object cannot hold itself, or lie within more than {DeepestNesting} others");
        if (!type.IsTupleType && !StorageRules.Check(type, context))
            return null;

        var fields = new List<FieldReading>();
        foreach (var field in type.IsTupleType ? type.TupleElements : type.StoredFields())
        {
            if (++context.PartsRead > MostParts)
                return context.PartsRead == MostParts + 1 ? TooManyParts() : null;
            if (ReadMember(field, origin.Member(field)) is not { } layout)
                return null;
            if (Reach.FindObstacleInPart(field, context) is { } obstacle)
                return Fail(UnsupportedState, field.Declared().Locations.FirstOrDefault(), obstacle);
            fields.Add(new FieldReading(field.SourceName(), field, layout, FieldReading.End(fields)));
        }

        return new StructLayout(type, fields);
    }

    // A tuple's element has no place for attributes, and a generic member no type to bound, so the variable's own reach them.
    Layout? ReadMember(IFieldSymbol field, Origin origin)
    {
        var own = new LayoutReader(field.CapturedParameter() ?? field.Declared(), field.FindStateAttribute, this, context);
        bool isOpen = field.OriginalDefinition.Type.WithoutNullable() is ITypeParameterSymbol && own is { between: null, capacity: null };
        bool isLeaf = field.Type.WithoutNullable() is not INamedTypeSymbol { IsGenericType: true, IsTupleType: false, IsValueType: true };
        return field.ContainingType.IsTupleType || (isOpen && isLeaf) ? Read(field.Type, origin) : own.ReadWhole(field.Type, origin);
    }

    StructLayout? Unsupported(ITypeSymbol type, string mend)
    {
        string verb = type.IsSameAs(variable.ValueType()) ? "has" : "holds";
        string complaint = $"'{variable.Name}' {verb} the type '{type.ShortName()}', whose values cannot be listed; {mend}";
        return Fail(IsChoice ? BadParameter : UnsupportedState, null, complaint);
    }

    StructLayout? TooManyParts() => Fail(
        IsChoice ? TooManyChoices : TooManyBits,
        Outermost.Locations.FirstOrDefault(),
        FormattableString.Invariant($"With '{Outermost.Name}', the structs of '{context.Type.Name}' have more than {MostParts:N0} members")
            + " in all; remove some, or nest them less");

    Layout? Incomplete()
    {
        context.ReportIncomplete(variable);
        return null;
    }

    StructLayout? Fail(ModelProblemKind kind, Location? location, string message)
    {
        context.Report(kind, location ?? variable.Locations.FirstOrDefault(), message);
        return null;
    }
}

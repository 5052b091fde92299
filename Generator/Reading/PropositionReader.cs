namespace PiisDsl.Generator.Reading;

/// <summary>Finds what a formula may name. It reports nothing: a member that does not qualify is left alone.</summary>
internal sealed class PropositionReader(ReadingContext context)
{
    readonly List<PropositionReading> propositions = [];

    /// <summary>Those of the collections that the path at hand leads through.</summary>
    ValueList<Member> keys = ValueList<Member>.Empty;

    public List<PropositionReading> Read(List<FieldReading> fields)
    {
        foreach (var member in ReadableMembers(context.Type).Where(member => Reach.FindObstacle(member, context) is null))
            Add([member], LayoutOf(member, fields), mayBeAbsent: false);
        return propositions;
    }

    public static ValueList<NamedConstant> ReadConstants(INamedTypeSymbol type)
    {
        var constants = new List<NamedConstant>();
        foreach (var field in WithoutHidden(type.MembersWithInherited()).OfType<IFieldSymbol>())
        {
            if (field.ConstantValue is { } value && DomainReader.OfType(field.Type) is { } domain and not EnumDomain { Members.Count: 0 })
                constants.Add(new NamedConstant(field.Name, domain, DomainReader.ToValue(value)));
        }

        return constants.ToValueList();
    }

    /// <summary>A queue has no indexer, so in a path its <c>Peek</c> stands for one.</summary>
    public static bool IsIndexer(ISymbol member) =>
        member.ContainingType.CollectionName() is not null && member.Name is WellKnownMemberNames.Indexer or "Peek";

    static IEnumerable<ISymbol> ReadableMembers(INamedTypeSymbol type)
    {
        var candidates = type.MembersWithInherited().Where(member => member is
            IFieldSymbol or IPropertySymbol or IMethodSymbol { MethodKind: MethodKind.Ordinary, Parameters.IsEmpty: true, Arity: 0 });
        return WithoutHidden(candidates).Where(IsReadable);
    }

    // Of several with one name, the most derived comes last and hides the others.
    static IEnumerable<ISymbol> WithoutHidden(IEnumerable<ISymbol> members) =>
        members.GroupBy(member => member.Name).Select(group => group.Last());

    static bool IsReadable(ISymbol member) => member is { IsStatic: false, CanBeReferencedByName: true } && member switch
    {
        IPropertySymbol property => property.Getter() is not null,
        IMethodSymbol method =>
            method is { IsImplicitlyDeclared: false, IsVararg: false }
            && !method.SelfAndOverridden().Any(level => level.RoutineAttributes().Any()),
        _ => true,
    };

    static Layout? LayoutOf(ISymbol member, IReadOnlyList<FieldReading> fields) =>
        member is IFieldSymbol || (member is IPropertySymbol property && property.IsAutoProperty())
            ? fields.FirstOrDefault(field => field.Declared.IsSameAs(member))?.Layout
            : null;

    /// <param name="layout">Null for a value that is computed, and so may be any of its type.</param>
    void Add(IReadOnlyList<ISymbol> path, Layout? layout, bool mayBeAbsent)
    {
        var type = path[^1].ValueType()!;

        // What is read with keys must not fault, so it has to be stored.
        if (keys.Count > 0 && layout is null)
            return;
        if (((layout as ScalarLayout)?.Domain ?? DomainOf(type)) is { } domain)
        {
            AddScalar(path, domain, mayBeAbsent);
        }
        else if (layout is QueueLayout queue)
        {
            AddScalar([.. path, type.GetMembers("Count")[0]], queue.CountDomain, mayBeAbsent);
        }
        else if (layout is KeyedLayout or ListLayout)
        {
            AddCollection(path, layout, mayBeAbsent);
        }
        else if ((layout?.Type ?? type).WithoutNullable() is INamedTypeSymbol structure && CanLookInto(structure, path, layout))
        {
            bool isNullable = layout is NullableLayout || !type.WithoutNullable().IsSameAs(type);
            if (isNullable && structure.IsReferenceType)
                AddScalar(path, new BooleanDomain(), mayBeAbsent, ".HasValue");
            else if (isNullable)
                AddScalar([.. path, type.GetMembers("HasValue")[0]], new BooleanDomain(), mayBeAbsent);
            var fields = ((layout as NullableLayout)?.Value ?? layout as StructLayout)?.Fields ?? [];
            IEnumerable<ISymbol> members = structure.IsTupleType
                ? structure.TupleElements
                : [.. ReadableMembers(structure), .. structure.StoredFields().Where(field => field.CapturedParameter() is not null)];
            foreach (var member in members.Where(member => Reach.FindObstacleInPart(member, context) is null))
                Add([.. path, member], LayoutOf(member, fields), mayBeAbsent || isNullable);
        }
    }

    void AddCollection(IReadOnlyList<ISymbol> path, Layout layout, bool mayBeAbsent)
    {
        var counts = (layout as ListLayout)?.CountDomain ?? new IntegerDomain(0, int.MaxValue);
        AddScalar([.. path, layout.Type.GetMembers("Count")[0]], counts, mayBeAbsent);

        var outer = keys;
        var (item, key, value) = layout is KeyedLayout keyed
            ? (keyed.Key, Flattening.OfChoice("", keyed.Key), keyed.Value)
            : (Keys.Of(((ListLayout)layout).Item), new([new Member("", new IntegerDomain(0, int.MaxValue))]), ((ListLayout)layout).Item);
        if (item is not null)
        {
            keys = outer.Concat(Flattening.OfChoice("", item)).ToValueList();
            AddScalar([.. path, layout.Type.GetMembers(layout.Type.Name == "Dictionary" ? "ContainsKey" : "Contains")[0]],
                new BooleanDomain(), mayBeAbsent);
        }

        keys = outer.Concat(key).ToValueList();
        if (value is not null)
            Add([.. path, layout.Type.GetMembers(layout.Type.IsQueue() ? "Peek" : WellKnownMemberNames.Indexer)[0]], value,
                mayBeAbsent: true);
        keys = outer;
    }

    // A struct may compute one of its own type, so only a member of the component may be a computed struct.
    bool CanLookInto(INamedTypeSymbol type, IReadOnlyList<ISymbol> path, Layout? layout) =>
        layout is not null
            ? layout is StructLayout or NullableLayout
            : path.Count == 1 && type.IsPlainStruct() && (type.IsTupleType || type.IsDeclaredIn(context.Compilation));

    Domain? DomainOf(ITypeSymbol type) =>
        References.MeansAgents(type, context) && References.FindObstacle(type, context) is null
            ? References.DomainOf(type, isNullable: true)
            : DomainReader.OfType(type);

    void AddScalar(IReadOnlyList<ISymbol> path, Domain domain, bool mayBeAbsent, string suffix = "")
    {
        string name = string.Concat(path.Select(member => IsIndexer(member) ? "[]" : $".{member.SourceName()}")).Substring(1) + suffix;
        var shape = new Member(name, mayBeAbsent ? domain with { IsNullable = true } : domain) { Keys = keys };
        propositions.Add(new PropositionReading(shape, path));
    }
}

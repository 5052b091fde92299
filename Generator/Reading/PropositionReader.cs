namespace PiisDsl.Generator.Reading;

/// <summary>Finds what a formula may name. It reports nothing: a member that does not qualify is left alone.</summary>
internal sealed class PropositionReader(ReadingContext context)
{
    readonly List<PropositionReading> propositions = [];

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
        if (((layout as ScalarLayout)?.Domain ?? DomainOf(type)) is { } domain)
        {
            AddScalar(path, domain, mayBeAbsent);
        }
        else if (layout is QueueLayout queue)
        {
            AddScalar([.. path, type.GetMembers("Count")[0]], queue.CountDomain, mayBeAbsent);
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
        string name = string.Join(".", path.Select(member => member.SourceName())) + suffix;
        propositions.Add(new PropositionReading(new Member(name, mayBeAbsent ? domain with { IsNullable = true } : domain), path));
    }
}

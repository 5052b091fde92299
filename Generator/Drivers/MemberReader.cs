using PiisDsl.Generator.Emit;
using PiisDsl.Language.Drivers;

namespace PiisDsl.Generator.Drivers;

/// <summary>Flattens one member of a driver to scalars, and spells its use on <c>driver</c> with the numbers in <c>arguments</c>.</summary>
internal sealed class MemberReader(INamedTypeSymbol driver, ISymbol member, Compilation compilation)
{
    // A struct can have a property of its own type.
    const int MostScalars = 256;

    readonly List<Member> parameters = [];
    readonly List<Member> values = [];
    readonly List<string> readers = [];
    int partsRead;

    public MemberReading Read()
    {
        var method = member as IMethodSymbol;
        var unusable = new DriverMember(member.Name, IsMethod: method is not null, DriverResult.Unusable);
        var arguments = method?.Parameters.Select(each => each.RefKind == RefKind.None ? Argument(each.Name, each.Type) : null).ToList();
        if (!IsCallable() || arguments?.Contains(null) == true)
            return new MemberReading(member, unusable, null, []);

        string argumentList = arguments is null ? "" : $"({string.Join(", ", arguments)})";
        string use = $"(({NameOf(driver)})driver).{Code.Identifier(member.Name)}{argumentList}";
        var type = member.ValueType()!;
        var result = type switch
        {
            { SpecialType: SpecialType.System_Void } => DriverResult.Void,
            INamedTypeSymbol { Arity: 0 } when type.IsTask() => DriverResult.Task,
            INamedTypeSymbol { TypeArguments: [{ SpecialType: SpecialType.System_Boolean }] } when type.IsTask() => DriverResult.TaskOfBool,
            _ => !type.IsTask() && AddValues(member.Name, type, use, mayBeNull: false) ? DriverResult.Value : DriverResult.Unusable,
        };
        if (result == DriverResult.Unusable)
            return new MemberReading(member, unusable, null, []);

        var shape = unusable with { Result = result, Parameters = parameters.ToValueList(), Values = values.ToValueList() };
        string? call = method is null ? null
            : result == DriverResult.Void ? $"{{ {use}; return null; }}"
            : shape.ReturnsTask && type.IsValueType ? $"{use}.AsTask()"
            : shape.ReturnsTask || shape.Answers ? use
            : null;
        return new MemberReading(member, shape, call, readers);
    }

    // Nobody could catch what an 'async void' method throws.
    bool IsCallable() => !member.IsStatic && Reach.ByName(member, driver, compilation) && member switch
    {
        IMethodSymbol method => method is { Arity: 0, IsVararg: false } and not { IsAsync: true, ReturnsVoid: true },
        IPropertySymbol property => property.Getter()?.DeclaredAccessibility == Accessibility.Public,
        _ => true,
    };

    /// <summary>Null if the type has values that are no numbers.</summary>
    string? Argument(string path, ITypeSymbol type)
    {
        if (DomainReader.OfType(type) is { IsGuid: false } domain)
        {
            string number = $"arguments[{parameters.Count}]";
            parameters.Add(new Member(path, domain));
            return LoadEmitter.FromNumber(number, domain, NameOf(type));
        }

        if (StoredParts(type) is not { } parts)
            return null;
        var constructor = ((INamedTypeSymbol)type).InstanceConstructors.FirstOrDefault(candidate => Takes(candidate, parts));
        var built = parts.ConvertAll(part => Argument($"{path}.{part.Name}", part.ValueType()!));
        return built.Contains(null) ? null
            : type.IsTupleType && parts.Count > 1 ? $"({string.Join(", ", built)})"
            : constructor is not null ? $"new {NameOf(type)}({string.Join(", ", built)})"
            : parts.TrueForAll(IsSettable) ? $"new {NameOf(type)} {{ {string.Join(", ", parts.Zip(built, Assignment))} }}"
            : null;

        static string Assignment(ISymbol part, string? value) => $"{Code.Identifier(part.Name)} = {value}";
    }

    bool AddValues(string path, ITypeSymbol type, string code, bool mayBeNull)
    {
        if (DomainReader.OfType(type) is { IsGuid: false } domain)
        {
            domain = mayBeNull ? domain with { IsNullable = true } : domain;
            values.Add(new Member(path, domain));
            readers.Add(StoreEmitter.ToNumber($"({code})", domain));
            return true;
        }

        bool isNullable = !type.WithoutNullable().IsSameAs(type);
        if (isNullable && !mayBeNull)
            AddValues($"{path}.HasValue", compilation.GetSpecialType(SpecialType.System_Boolean), $"{code}.HasValue", mayBeNull: false);
        string owner = isNullable ? $"{code}?" : code;
        return StoredParts(type.WithoutNullable()) is { } parts && parts.TrueForAll(part =>
            AddValues($"{path}.{part.Name}", part.ValueType()!, $"{owner}.{Code.Identifier(part.Name)}", mayBeNull || isNullable));
    }

    /// <summary>The public fields and properties that make up a struct's value; null for any other type.</summary>
    List<ISymbol>? StoredParts(ITypeSymbol type)
    {
        if (!type.IsPlainStruct() || type is not INamedTypeSymbol structure || !type.WithoutNullable().IsSameAs(type))
            return null;
        var given = structure.InstanceConstructors.SelectMany(constructor => constructor.Parameters).ToList();
        List<ISymbol> parts = structure.IsTupleType ? [.. structure.TupleElements] : [.. structure.GetMembers().Where(IsStored)];
        partsRead += parts.Count;
        return parts.Count > 0 && partsRead <= MostScalars ? parts : null;

        bool IsStored(ISymbol part) => part is { IsStatic: false, DeclaredAccessibility: Accessibility.Public, CanBeReferencedByName: true }
            && (part is IFieldSymbol || (part is IPropertySymbol { GetMethod.DeclaredAccessibility: Accessibility.Public }
                && (IsSettable(part) || given.Exists(parameter => Sets(parameter, part)))));
    }

    static bool IsSettable(ISymbol part) =>
        part is IFieldSymbol { IsReadOnly: false } or IPropertySymbol { SetMethod.DeclaredAccessibility: Accessibility.Public };

    static bool Takes(IMethodSymbol constructor, List<ISymbol> parts) =>
        constructor.DeclaredAccessibility == Accessibility.Public
        && constructor.Parameters.Length == parts.Count
        && constructor.Parameters.All(parameter => Sets(parameter, parts[parameter.Ordinal]));

    static bool Sets(IParameterSymbol parameter, ISymbol part) =>
        parameter.RefKind == RefKind.None
        && parameter.Type.IsSameAs(part.ValueType())
        && string.Equals(parameter.Name, part.Name, StringComparison.OrdinalIgnoreCase);

    string NameOf(ITypeSymbol type) => ExternAliases.FullName(type, compilation);
}
